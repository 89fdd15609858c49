/* A file's text, read and then copied with its nodes and elements in reverse order. */
#ifndef TESTS_SUPPORT_REVERSAL_H
#define TESTS_SUPPORT_REVERSAL_H

#include "formats/document.h"
#include "support/testing.h"

/* The caller frees the document, whether or not the call succeeded. */
fg_status read_text_as(const fg_file_format *format, const char *text, fg_document *document);
/* The copy is `expected`, and has a warning with these words; or for NULL none. */
void check_reversal(const fg_file_format *format, const char *text, const char *expected,
                    const char *warning);
/* The same, and each allocation fails in turn. */
void check_reversal_without_memory(const fg_file_format *format, const char *text,
                                   const char *expected);
/* Reading or copying fails with these words. */
void check_reversal_fails(const fg_file_format *format, const char *text, const char *words);

#endif

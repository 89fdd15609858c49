/* The threads of the BLAS, whose count is the whole process's. */
#ifndef FG_BASE_BLAS_H
#define FG_BASE_BLAS_H

/* Sets them, if the BLAS is OpenBLAS and `threads` is not 0. Returns what they were, or else 0. */
int fg_set_blas_threads(int threads);

#endif

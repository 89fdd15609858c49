#include "mesh/reference.h"
#include "support/testing.h"

enum { HIGH_ORDER = 9, MOST_NODES = 1000 };

/* From Gmsh's getElementProperties, and for prisms, which it lacks, from a mesh of one.
 * Each digit of `nodes` is (coordinate + 1) * order. The checksum
 * is over the coordinates at HIGH_ORDER, the k-th weighted by sin(k). */
static const struct {
  fg_family family;
  int order;
  double checksum;
  const char *nodes;
} kinds[] = {
    {FG_LINE, 3, -1.764217189109, "033 633 233 433 "},
    {FG_TRIANGLE, 4, 0.554537147230,
     "444 844 484 544 644 744 754 664 574 474 464 454 554 654 564 "},
    {FG_QUADRANGLE, 3, -0.834519280587,
     "003 603 663 063 203 403 623 643 463 263 043 023 223 423 443 243 "},
    {FG_TETRAHEDRON, 4, -2.476234750653,
     "444 844 484 448 544 644 744 754 664 574 474 464 454 447 446 445 457 466 475 547 646 745 "
     "554 564 654 545 645 546 455 456 465 556 655 565 555 "},
    {FG_PYRAMID, 3, -2.783861111672,
     "003 603 663 063 336 203 403 023 043 114 225 623 643 514 425 463 263 554 445 154 245 314 "
     "134 534 354 223 243 443 423 334 "},
    {FG_PRISM, 3, 1.732382737329,
     "330 630 360 336 636 366 430 530 340 350 332 334 540 450 632 634 362 364 436 536 346 356 "
     "546 456 440 446 432 532 534 434 342 344 354 352 542 452 454 544 442 444 "},
    {FG_HEXAHEDRON, 2, 5.423405740379,
     "000 400 440 040 004 404 444 044 200 020 002 420 402 240 442 042 204 024 424 244 220 202 "
     "022 422 242 224 222 "},
};

static double at[MOST_NODES][3];

static void assert_nodes(fg_family family, int order, int count, const char *digits) {
  at[count][0] = 7;
  fg_reference_nodes(family, order, count, at);
  for (int node = 0; node < count; node++)
    for (int axis = 0; axis < 3; axis++)
      assert_near((at[node][axis] + 1) * order, digits[4 * node + axis] - '0', 1e-13);
  assert_near(at[count][0], 7, 0);
}

TEST(complete_and_serendipity_nodes_are_those_of_gmsh) {
  for (size_t k = 0; k < FG_COUNT(kinds); k++) {
    const fg_family family = kinds[k].family;
    const int order = kinds[k].order;
    assert_nodes(family, order, fg_complete_nodes(family, order), kinds[k].nodes);
    assert_nodes(family, order, fg_serendipity_nodes(family, order), kinds[k].nodes);
  }
}

TEST(so_are_nested_inner_nodes) {
  for (size_t k = 0; k < FG_COUNT(kinds); k++) {
    const int count = fg_complete_nodes(kinds[k].family, HIGH_ORDER);
    fg_reference_nodes(kinds[k].family, HIGH_ORDER, count, at);
    double sum = 0;
    for (int j = 0; j < 3 * count; j++) sum += sin(j + 1) * at[j / 3][j % 3];
    assert_near(sum, kinds[k].checksum, 1e-10);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(complete_and_serendipity_nodes_are_those_of_gmsh),
      cmocka_unit_test(so_are_nested_inner_nodes),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}

// A pitched portal frame, in metres.
DefineConstant[span = 12, eaves = 4, ridge = 6];
Point(1) = {0, 0, 0};
Point(2) = {0, eaves, 0};
Point(3) = {span / 2, ridge, 0};
Point(4) = {span, eaves, 0};
Point(5) = {span, 0, 0};
For k In {1:4}
  Line(k) = {k, k + 1};
EndFor

Transfinite Curve{:} = 2; // one element a member
Physical Curve("columns") = {1, 4};
Physical Curve("rafters") = {2, 3};
Physical Point("feet") = {1, 5};
Physical Point("crown") = {3};

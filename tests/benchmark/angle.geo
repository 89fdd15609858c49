// A ribbed angle bracket with three holes, in millimetres: tetrahedra of size h.
SetFactory("OpenCASCADE");
DefineConstant[h = 2];
x[] = {0, 100, 100, 10, 10, 0, 10, 60, 10};
z[] = {0, 0, 10, 10, 80, 80, 10, 10, 50};
For k In {0:8}
  Point(1 + k) = {x[k], k < 6 ? 0 : 26, z[k]};
EndFor
For k In {1:9}
  Line(k) = {k, k == 6 ? 1 : k == 9 ? 7 : k + 1};
EndFor
Curve Loop(1) = {1:6}; Plane Surface(1) = {1}; Extrude {0, 60, 0} { Surface{1}; }
Curve Loop(99) = {7:9}; Plane Surface(99) = {99}; Extrude {0, 8, 0} { Surface{99}; }
For k In {0:1}
  Cylinder(3 + k) = {80, 15 + 30 * k, 0, 0, 0, 10, 6};
EndFor
Cylinder(5) = {0, 30, 65, 10, 0, 0, 8};
body[] = BooleanUnion{ Volume{1}; Delete; }{ Volume{2}; Delete; };
BooleanDifference{ Volume{body[]}; Delete; }{ Volume{3:5}; Delete; }
Physical Volume("body") = Volume{:};
Physical Surface("wall") = Surface In BoundingBox{-1, -1, -1, 1, 61, 81};
Mesh.MeshSizeMin = h;
Mesh.MeshSizeMax = h;

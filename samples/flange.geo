// A pipe flange with a hub and six bolt holes, in millimetres: tetrahedra of size h.
SetFactory("OpenCASCADE");
DefineConstant[h = 6];
Cylinder(1) = {0, 0, 0, 0, 0, 12, 60};
Cone(2) = {0, 0, 12, 0, 0, 30, 34, 27};
BooleanUnion(3) = { Volume{1}; Delete; }{ Volume{2}; Delete; };
Cylinder(4) = {0, 0, -1, 0, 0, 44, 20};
For k In {0:5}
  Cylinder(5 + k) = {47 * Cos(k * Pi / 3), 47 * Sin(k * Pi / 3), -1, 0, 0, 14, 6};
EndFor
BooleanDifference(11) = { Volume{3}; Delete; }{ Volume{4:10}; Delete; };

bolts[] = {};
For k In {0:5}
  x = 47 * Cos(k * Pi / 3);
  y = 47 * Sin(k * Pi / 3);
  bolts[] += Surface In BoundingBox{x - 7, y - 7, -1, x + 7, y + 7, 13};
EndFor
Physical Volume("steel") = {11};
Physical Surface("bolts") = {bolts[]};
Physical Surface("bore") = Surface In BoundingBox{-21, -21, -1, 21, 21, 43};
Mesh.MeshSizeMax = h;

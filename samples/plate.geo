// A link plate with two eyes and a slot, in millimetres: triangles of size h, or with quads = 1
// quadrangles.
SetFactory("OpenCASCADE");
DefineConstant[h = 4, quads = 0];
Rectangle(1) = {0, 0, 0, 200, 70};
Disk(2) = {35, 35, 0, 15};
Disk(3) = {165, 35, 0, 15};
Rectangle(4) = {72, 26, 0, 56, 18, 8};
BooleanDifference(5) = { Surface{1}; Delete; }{ Surface{2:4}; Delete; };
Physical Surface("sheet") = {5};
Physical Curve("left") = Curve In BoundingBox{-1, -1, -1, 1, 71, 1};
Physical Curve("right") = Curve In BoundingBox{199, -1, -1, 201, 71, 1};
Mesh.MeshSizeMax = h;
Mesh.RecombineAll = quads;

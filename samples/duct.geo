// The air in a round duct with a right-angled bend, in metres: tetrahedra of size h.
SetFactory("OpenCASCADE");
DefineConstant[h = 0.05];
Cylinder(1) = {0.4, -1, 0, 0, 1, 0, 0.15};
Torus(2) = {0, 0, 0, 0.4, 0.15, Pi / 2};
Cylinder(3) = {0, 0.4, 0, -1, 0, 0, 0.15};
Coherence;

inlet[] = Surface In BoundingBox{0, -1.01, -1, 1, -0.99, 1};
outlet[] = Surface In BoundingBox{-1.01, 0, -1, -0.99, 1, 1};
walls[] = Abs(CombinedBoundary{ Volume{:}; });
walls[] -= {inlet[], outlet[]};
Physical Volume("air") = Volume{:};
Physical Surface("inlet") = {inlet[]};
Physical Surface("outlet") = {outlet[]};
Physical Surface("walls") = {walls[]};
Mesh.MeshSizeMax = h;

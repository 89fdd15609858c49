// Removes the views of the results, and puts back the options that were noted.
For femgraph_k In {PostProcessing.NbViews - 1 : 0 : -1}
  If (!StrCmp(View[femgraph_k].Group, "femgraph"))
    Delete View[femgraph_k];
  EndIf
EndFor
General.PointSize = GetNumber("femgraph/Display/General.PointSize", General.PointSize);
General.ScaleX = GetNumber("femgraph/Display/General.ScaleX", General.ScaleX);
General.ScaleY = GetNumber("femgraph/Display/General.ScaleY", General.ScaleY);
General.ScaleZ = GetNumber("femgraph/Display/General.ScaleZ", General.ScaleZ);
General.TranslationX = GetNumber("femgraph/Display/General.TranslationX", General.TranslationX);
General.TranslationY = GetNumber("femgraph/Display/General.TranslationY", General.TranslationY);
Geometry.Curves = GetNumber("femgraph/Display/Geometry.Curves", Geometry.Curves);
Geometry.Points = GetNumber("femgraph/Display/Geometry.Points", Geometry.Points);
Mesh.SurfaceEdges = GetNumber("femgraph/Display/Mesh.SurfaceEdges", Mesh.SurfaceEdges);
Mesh.SurfaceFaces = GetNumber("femgraph/Display/Mesh.SurfaceFaces", Mesh.SurfaceFaces);
Mesh.VolumeEdges = GetNumber("femgraph/Display/Mesh.VolumeEdges", Mesh.VolumeEdges);
Mesh.VolumeFaces = GetNumber("femgraph/Display/Mesh.VolumeFaces", Mesh.VolumeFaces);
UndefineConstant[
  "femgraph/Display/General.PointSize", "femgraph/Display/General.ScaleX",
  "femgraph/Display/General.ScaleY", "femgraph/Display/General.ScaleZ",
  "femgraph/Display/General.TranslationX", "femgraph/Display/General.TranslationY",
  "femgraph/Display/Geometry.Curves", "femgraph/Display/Geometry.Points",
  "femgraph/Display/Mesh.SurfaceEdges", "femgraph/Display/Mesh.SurfaceFaces",
  "femgraph/Display/Mesh.VolumeEdges", "femgraph/Display/Mesh.VolumeFaces",
  "femgraph/Display/Fitted"];

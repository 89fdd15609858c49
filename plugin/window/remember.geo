// Notes each option that a run may change, unless an earlier run has noted it.
femgraph_noted = DefineNumber[General.PointSize,
  Name "femgraph/Display/General.PointSize", Visible 0, NeverChanged 1, Persistent "1"];
femgraph_noted = DefineNumber[General.ScaleX,
  Name "femgraph/Display/General.ScaleX", Visible 0, NeverChanged 1, Persistent "1"];
femgraph_noted = DefineNumber[General.ScaleY,
  Name "femgraph/Display/General.ScaleY", Visible 0, NeverChanged 1, Persistent "1"];
femgraph_noted = DefineNumber[General.ScaleZ,
  Name "femgraph/Display/General.ScaleZ", Visible 0, NeverChanged 1, Persistent "1"];
femgraph_noted = DefineNumber[General.TranslationX,
  Name "femgraph/Display/General.TranslationX", Visible 0, NeverChanged 1, Persistent "1"];
femgraph_noted = DefineNumber[General.TranslationY,
  Name "femgraph/Display/General.TranslationY", Visible 0, NeverChanged 1, Persistent "1"];
femgraph_noted = DefineNumber[Geometry.Curves,
  Name "femgraph/Display/Geometry.Curves", Visible 0, NeverChanged 1, Persistent "1"];
femgraph_noted = DefineNumber[Geometry.Points,
  Name "femgraph/Display/Geometry.Points", Visible 0, NeverChanged 1, Persistent "1"];
femgraph_noted = DefineNumber[Mesh.SurfaceEdges,
  Name "femgraph/Display/Mesh.SurfaceEdges", Visible 0, NeverChanged 1, Persistent "1"];
femgraph_noted = DefineNumber[Mesh.SurfaceFaces,
  Name "femgraph/Display/Mesh.SurfaceFaces", Visible 0, NeverChanged 1, Persistent "1"];
femgraph_noted = DefineNumber[Mesh.VolumeEdges,
  Name "femgraph/Display/Mesh.VolumeEdges", Visible 0, NeverChanged 1, Persistent "1"];
femgraph_noted = DefineNumber[Mesh.VolumeFaces,
  Name "femgraph/Display/Mesh.VolumeFaces", Visible 0, NeverChanged 1, Persistent "1"];

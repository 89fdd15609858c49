// Of the views in space, hides those that show, and shows the next.
femgraph_views() = {};
femgraph_next = 0;
For femgraph_k In {0 : PostProcessing.NbViews - 1}
  If (!StrCmp(View[femgraph_k].Group, "femgraph") && View[femgraph_k].Type == 1)
    femgraph_views() += femgraph_k;
    If (View[femgraph_k].Visible)
      femgraph_next = #femgraph_views();
    EndIf
    View[femgraph_k].Visible = 0;
  EndIf
EndFor
If (#femgraph_views())
  femgraph_k = femgraph_views(femgraph_next % #femgraph_views());
  View[femgraph_k].Visible = 1;
  // Of a truss or frame, the curves would cover a view on all members. The others need them.
  If (Mesh.NbTriangles + Mesh.NbQuadrangles + Mesh.NbTetrahedra + Mesh.NbHexahedra + Mesh.NbPrisms == 0)
    Geometry.Curves = StrFind(View[femgraph_k].Name, "Reaction") ||
      StrFind(View[femgraph_k].Name, "Self-stress") || StrFind(View[femgraph_k].Name, "diagram");
  EndIf
EndIf

// Writes femgraph_said above the model, and femgraph_detail under it.
For femgraph_k In {PostProcessing.NbViews - 1 : 0 : -1}
  If (!StrCmp(View[femgraph_k].Group, "femgraph") && !StrCmp(View[femgraph_k].Name, "Answer"))
    Delete View[femgraph_k];
  EndIf
EndFor
View "Answer" {
  T2(10, 20, TextAttributes("Font", "Helvetica", "FontSize", "13")){Str(femgraph_said)};
  T2(10, 39, TextAttributes("Font", "Helvetica", "FontSize", "12")){StrCat(femgraph_detail, " ")};
};
View[PostProcessing.NbViews - 1].Group = "femgraph";
View[PostProcessing.NbViews - 1].Type = 4;

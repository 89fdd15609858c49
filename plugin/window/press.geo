// ---- The rows for the model's physical groups ----
femgraph_groups() = Str("*");
femgraph_kinds() = Str("point", "curve", "surface", "volume");
For femgraph_dimension In {3 : 0 : -1}
  If (femgraph_dimension == 0)
    femgraph_tags() = Physical Point{:};
  ElseIf (femgraph_dimension == 1)
    femgraph_tags() = Physical Curve{:};
  ElseIf (femgraph_dimension == 2)
    femgraph_tags() = Physical Surface{:};
  Else
    femgraph_tags() = Physical Volume{:};
  EndIf
  For femgraph_k In {0 : #femgraph_tags() - 1}
    femgraph_tag = femgraph_tags(femgraph_k);
    femgraph_names() = Str(Physical Point{femgraph_tag}, Physical Curve{femgraph_tag},
                           Physical Surface{femgraph_tag}, Physical Volume{femgraph_tag});
    femgraph_groups() += Str(StrChoice(StrLen(Str(femgraph_names(femgraph_dimension))),
      StrCat('"', Str(femgraph_names(femgraph_dimension)), '"'),
      StrCat(Str(femgraph_kinds(femgraph_dimension)), Sprintf(" %.0f", femgraph_tag))));
  EndFor
EndFor
For femgraph_k In {0 : #femgraph_groups() - 1}
  femgraph_label = StrReplace(Str(femgraph_groups(femgraph_k)), '"', "");
  femgraph_row~{femgraph_k} = StrCat("1", StrReplace(femgraph_label, "/", "|"));
  femgraph_label = StrChoice(femgraph_k, femgraph_label, "all elements");
@ROWS
EndFor

// ---- What a button does ----
If (StrLen(femgraph_command) && !GetNumber("femgraph/Running", 0))
@REMEMBER
  femgraph_folder = StrCat(GetEnv("HOME"), "/.cache/femgraph/");
  femgraph_arguments = StrCat(femgraph_folder, "arguments");
  SystemCall "mkdir -p ~/.cache/femgraph && cd ~/.cache/femgraph && rm -f result.* said.geo answer.geo done ended";
  If (Mesh.NbNodes == 0)
    Mesh 3;
  EndIf
  Save StrCat(femgraph_folder, "mesh.msh");
  Printf(StrCat(femgraph_folder, "mesh.msh")) > femgraph_arguments;
  femgraph_output = "";
  femgraph_target = "";
  // Five texts an option: its flag, the name that scripts set, its field, its rows and its default.
  // The first five are empty, as a list cannot be.
  For femgraph_k In {5 : #femgraph_options() - 1 : 5}
    femgraph_default = Str(femgraph_options(femgraph_k + 4));
    femgraph_place = Str(femgraph_options(femgraph_k + 2));
    femgraph_value = GetString(femgraph_place, Sprintf("%.15g", GetNumber(femgraph_place, 0)));
    If (!StrCmp(femgraph_value, femgraph_default))
      femgraph_value = GetString(Str(femgraph_options(femgraph_k + 1)), femgraph_default);
    EndIf
    For femgraph_j In {#femgraph_groups() - 1 : 0 : -1}
      femgraph_terms = GetString(StrCat(Str(femgraph_options(femgraph_k + 3)), femgraph_row~{femgraph_j}), "");
      If (StrLen(femgraph_terms))
        femgraph_value = StrCat(Str(femgraph_groups(femgraph_j)), ": ", femgraph_terms, "; ", femgraph_value);
      EndIf
    EndFor
    If (StrCmp(femgraph_value, femgraph_default))
      Printf(StrCat("--", Str(femgraph_options(femgraph_k)), "=", femgraph_value)) >> femgraph_arguments;
    EndIf
    femgraph_output = StrChoice(StrCmp(Str(femgraph_options(femgraph_k)), "output-file"), femgraph_output, femgraph_value);
    femgraph_target = StrChoice(StrCmp(Str(femgraph_options(femgraph_k)), "target"), femgraph_target, femgraph_value);
  EndFor
  If (femgraph_saves && !StrLen(femgraph_output))
    For femgraph_k In {0 : #femgraph_endings() - 1 : 2}
      If (!StrCmp(Str(femgraph_endings(femgraph_k)), femgraph_target))
        Printf(StrCat("--output-file=", GetString("femgraph/Model"), Str(femgraph_endings(femgraph_k + 1)))) >> femgraph_arguments;
      EndIf
    EndFor
  EndIf

  // The program leaves its progress in said.geo, and its answer in answer.geo.
  NonBlockingSystemCall StrCat("(F=~/.cache/femgraph; FEMGRAPH_MENU=$F femgraph ", femgraph_command,
    " @$F/arguments > $F/report.txt 2>&1 & echo $! > $F/process; wait $! && touch $F/done; touch $F/ended)");
  femgraph_noted = DefineNumber[1, Name "femgraph/Running", ReadOnly 1, Visible 0, NeverChanged 1];
  femgraph_said = "Running";
  femgraph_detail = "";
  For femgraph_turn In {0 : 0}
    Sleep 0.1;
    femgraph_ended = FileExists(StrCat(femgraph_folder, "ended"));
    If (FileExists(StrCat(femgraph_folder, "said.geo")))
      Merge StrCat(femgraph_folder, "said.geo");
      SystemCall "rm -f ~/.cache/femgraph/said.geo"; // each Merge builds the tree, and loses a click
    EndIf
    If (!femgraph_ended)
@ANSWER
      Draw;
      femgraph_turn = -1;
    EndIf
  EndFor
  UndefineConstant["femgraph/Running"];
  SystemCall "cat ~/.cache/femgraph/report.txt";
  femgraph_done = FileExists(StrCat(femgraph_folder, "done"));
  For femgraph_k In {PostProcessing.NbViews - 1 : 0 : -1}
    If (femgraph_done && !StrCmp(View[femgraph_k].Group, "femgraph"))
      Delete View[femgraph_k];
    EndIf
  EndFor
  femgraph_first = PostProcessing.NbViews;
  If (FileExists(StrCat(femgraph_folder, "answer.geo")))
    Merge StrCat(femgraph_folder, "answer.geo");
  EndIf
  If (!femgraph_done && !FileExists(StrCat(femgraph_folder, "answer.geo")))
    femgraph_said = "The run was stopped, or femgraph is not on the PATH";
    femgraph_detail = "See the terminal";
  ElseIf (!femgraph_done)
    Error("femgraph failed: see the terminal, or ~/.cache/femgraph/report.txt");
  ElseIf (FileExists(StrCat(femgraph_folder, "result.msh")))
    NewModel;
    Merge StrCat(femgraph_folder, "result.msh");
  ElseIf (FileExists(StrCat(femgraph_folder, "result.pos")))
    Merge StrCat(femgraph_folder, "result.pos");
  EndIf
  For femgraph_k In {femgraph_first : PostProcessing.NbViews - 1}
    View[femgraph_k].Group = "femgraph";
    View[femgraph_k].Visible = femgraph_k == femgraph_first || View[femgraph_k].Type != 1;
    General.PointSize = 1;
    Mesh.SurfaceEdges = 0;
    Mesh.SurfaceFaces = 0;
    Mesh.VolumeEdges = 0;
    Mesh.VolumeFaces = 0;
  EndFor
@ANSWER
@FIT
EndIf
femgraph_command = "";

// femgraph's menu for a Gmsh that cannot load the plugins, such as the official binaries.
// Open a model, then merge this file. A button calls the femgraph program, which must be on
// the PATH. Unless an output file is set, it then opens a new mesh as a new model, or views
// on this one. The report goes to the terminal and to ~/.cache/femgraph/report.txt.
// Written from the commands' declarations by `femgraph describe menu`.
If (!Exists(femgraph_command))
  femgraph_command = "";
EndIf
If (!StrLen(femgraph_command))
femgraph_field = DefineString[StrCat(CurrentDirectory, CurrentFileName),
  Name "femgraph/Menu", ReadOnly 1, Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_field = DefineString[StrPrefix(General.FileName), Name "femgraph/Model",
  ReadOnly 1, Visible 0, AutoCheck 0, NeverChanged 1];
If (General.MenuWidth < 340)
  General.GraphicsWidth = General.GraphicsWidth + 340 - General.MenuWidth;
  General.MenuWidth = 340;
EndIf

// Measure a numbering: bandwidth, profile, frontwidth, fill and locality
femgraph_field = DefineString["", Name "femgraph/NumberingStats/OutputFile", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_field = DefineString["", Name "femgraph/01Measure the numbering/81Files/00OutputFile", Kind "file", Label "Output file", Closed 1,
  AutoCheck 0, NeverChanged 1, Help "The file to write"];
femgraph_field = DefineString["auto", Name "femgraph/NumberingStats/Format", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_field = DefineString["auto", Name "femgraph/01Measure the numbering/81Files/01Format",
  Choices {"auto", "msh", "msh1", "msh2", "msh22", "msh3", "msh4", "msh40", "msh41", "inp", "vtk", "mesh", "unv", "bdf", "su2", "key", "med", "cgns", "neu", "diff", "ir3", "mail", "celum", "dat", "m", "p3d", "stl", "ply2", "wrl", "x3d", "pos", "mtx", "vtu", "npz"}, Label "Format", Closed 1,
  AutoCheck 0, NeverChanged 1, Help "Its format; auto goes by the target, or else by the extension"];
femgraph_field = DefineString["0", Name "femgraph/NumberingStats/Threads", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_field = DefineString["0", Name "femgraph/01Measure the numbering/82More options/02Threads", Label "Threads", Closed 1,
  AutoCheck 0, NeverChanged 1, Help "How many threads to use; 0 uses all"];
femgraph_field = DefineString["none", Name "femgraph/NumberingStats/Target", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_field = DefineString["none", Name "femgraph/01Measure the numbering/81Files/04Target",
  Choices {"none", "calculix", "abaqus", "nastran", "lsdyna", "openfoam", "su2", "petsc", "getfem", "getdp", "freefem", "paraview"}, Label "For the solver", Closed 1,
  AutoCheck 0, NeverChanged 1, Help "Who will read the file: sets its format and conventions, and the objective of renumber unless one is given"];
femgraph_field = DefineString["", Name "femgraph/NumberingStats/ElementTypes", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_field = DefineString["", Name "femgraph/01Measure the numbering/81Files/05ElementTypes", Label "Element types", Closed 1,
  AutoCheck 0, NeverChanged 1, Help "The solver's element types to write in place of the usual ones"];
femgraph_field = DefineString["0", Name "femgraph/NumberingStats/Binary", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_noted = DefineNumber[0, Choices {0, 1}, Name "femgraph/01Measure the numbering/81Files/06Binary", Label "Binary", Closed 1,
  AutoCheck 0, NeverChanged 1, Help "Write the binary form of the format, if it has one, and matrices as .npz"];
femgraph_field = DefineString[Str('If (GetNumber("femgraph/Running", 0)) Abort; EndIf',
  'femgraph_command = "stats"; femgraph_saves = 0;',
  'Merge GetString("femgraph/Menu");', 'Abort;'), Macro "GmshParseString", Name "femgraph/NumberingStats/0Run", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_field = DefineString[Str('If (GetNumber("femgraph/Running", 0)) Abort; EndIf',
  'femgraph_command = "stats"; femgraph_saves = 0;',
  'Merge GetString("femgraph/Menu");', 'Abort;'), Macro "GmshParseString", Highlight "LightBlue", Name "femgraph/01Measure the numbering/70Run", Label "Measure", Closed 1,
  AutoCheck 0, NeverChanged 1, Help "Measure a numbering: bandwidth, profile, frontwidth, fill and locality"];

// Build one of the graphs of a mesh
femgraph_field = DefineString["auto", Name "femgraph/ElementGraph/Graph", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_field = DefineString["auto", Name "femgraph/07Graphs of the mesh/00Graph",
  Choices {"auto", "clique", "skeleton", "star", "wheel", "partially-triangulated", "triangulated", "associate", "incidence", "representative", "complete-representative", "k-total"}, Label "Graph", Closed 1,
  AutoCheck 0, NeverChanged 1, Help "The graph to build; auto is the clique graph"];
femgraph_field = DefineString["", Name "femgraph/ElementGraph/VertexTable", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_field = DefineString["", Name "femgraph/07Graphs of the mesh/81Files/01VertexTable", Kind "file", Label "Vertex table", Closed 1,
  AutoCheck 0, NeverChanged 1, Help "A file for the node or element that each vertex stands for"];
femgraph_field = DefineString["", Name "femgraph/ElementGraph/OutputFile", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_field = DefineString["", Name "femgraph/07Graphs of the mesh/81Files/02OutputFile", Kind "file", Label "Output file", Closed 1,
  AutoCheck 0, NeverChanged 1, Help "The file to write"];
femgraph_field = DefineString["auto", Name "femgraph/ElementGraph/Format", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_field = DefineString["auto", Name "femgraph/07Graphs of the mesh/81Files/03Format",
  Choices {"auto", "msh", "msh1", "msh2", "msh22", "msh3", "msh4", "msh40", "msh41", "inp", "vtk", "mesh", "unv", "bdf", "su2", "key", "med", "cgns", "neu", "diff", "ir3", "mail", "celum", "dat", "m", "p3d", "stl", "ply2", "wrl", "x3d", "pos", "mtx", "vtu", "npz"}, Label "Format", Closed 1,
  AutoCheck 0, NeverChanged 1, Help "Its format; auto goes by the target, or else by the extension"];
femgraph_field = DefineString["0", Name "femgraph/ElementGraph/Threads", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_field = DefineString["0", Name "femgraph/07Graphs of the mesh/82More options/04Threads", Label "Threads", Closed 1,
  AutoCheck 0, NeverChanged 1, Help "How many threads to use; 0 uses all"];
femgraph_field = DefineString["none", Name "femgraph/ElementGraph/Target", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_field = DefineString["none", Name "femgraph/07Graphs of the mesh/81Files/06Target",
  Choices {"none", "calculix", "abaqus", "nastran", "lsdyna", "openfoam", "su2", "petsc", "getfem", "getdp", "freefem", "paraview"}, Label "For the solver", Closed 1,
  AutoCheck 0, NeverChanged 1, Help "Who will read the file: sets its format and conventions, and the objective of renumber unless one is given"];
femgraph_field = DefineString["", Name "femgraph/ElementGraph/ElementTypes", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_field = DefineString["", Name "femgraph/07Graphs of the mesh/81Files/07ElementTypes", Label "Element types", Closed 1,
  AutoCheck 0, NeverChanged 1, Help "The solver's element types to write in place of the usual ones"];
femgraph_field = DefineString["0", Name "femgraph/ElementGraph/Binary", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_noted = DefineNumber[0, Choices {0, 1}, Name "femgraph/07Graphs of the mesh/81Files/08Binary", Label "Binary", Closed 1,
  AutoCheck 0, NeverChanged 1, Help "Write the binary form of the format, if it has one, and matrices as .npz"];
femgraph_field = DefineString[Str('If (GetNumber("femgraph/Running", 0)) Abort; EndIf',
  'femgraph_command = "graph"; femgraph_saves = 0;',
  'Merge GetString("femgraph/Menu");', 'Abort;'), Macro "GmshParseString", Name "femgraph/ElementGraph/0Run", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_field = DefineString[Str('If (GetNumber("femgraph/Running", 0)) Abort; EndIf',
  'femgraph_command = "graph"; femgraph_saves = 0;',
  'Merge GetString("femgraph/Menu");', 'Abort;'), Macro "GmshParseString", Highlight "LightBlue", Name "femgraph/07Graphs of the mesh/70Run", Label "Build", Closed 1,
  AutoCheck 0, NeverChanged 1, Help "Build one of the graphs of a mesh"];

// Renumber nodes and elements for a faster solver
femgraph_field = DefineString["profile", Name "femgraph/Renumber/Objective", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_field = DefineString["profile", Name "femgraph/00Renumber/00Objective",
  Choices {"profile", "bandwidth", "frontwidth", "fill", "locality", "cell-bandwidth"}, Label "Make small", Closed 0,
  AutoCheck 0, NeverChanged 1, Help "What to make small: for a skyline, band, frontal, sparse Cholesky, iterative or finite-volume solver"];
femgraph_field = DefineString["normal", Name "femgraph/Renumber/Effort", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_field = DefineString["normal", Name "femgraph/00Renumber/01Effort",
  Choices {"normal", "fast", "best"}, Label "Effort", Closed 0,
  AutoCheck 0, NeverChanged 1, Help "How much work the method auto does"];
femgraph_field = DefineString["auto", Name "femgraph/Renumber/Method", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_field = DefineString["auto", Name "femgraph/00Renumber/82More options/02Method",
  Choices {"auto", "rcm", "transversal-a", "transversal-b", "transversal-c", "eigenvector", "king", "sloan", "heeled", "fiedler", "ritz", "metis", "amd"}, Label "Method", Closed 1,
  AutoCheck 0, NeverChanged 1, Help "How to order; auto searches, and is never worse than the input"];
femgraph_field = DefineString["auto", Name "femgraph/Renumber/Graph", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_field = DefineString["auto", Name "femgraph/00Renumber/82More options/03Graph",
  Choices {"auto", "clique", "skeleton", "star", "wheel", "partially-triangulated", "triangulated", "associate", "incidence", "representative", "complete-representative", "k-total"}, Label "Graph", Closed 1,
  AutoCheck 0, NeverChanged 1, Help "The graph of the mesh that guides the ordering"];
femgraph_field = DefineString["separate", Name "femgraph/Renumber/PeriodicNodes", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_field = DefineString["separate", Name "femgraph/00Renumber/82More options/04PeriodicNodes",
  Choices {"separate", "merge"}, Label "Periodic nodes", Closed 1,
  AutoCheck 0, NeverChanged 1, Help "Whether the solver keeps periodic nodes separate, or merges them into one unknown"];
femgraph_field = DefineString["0", Name "femgraph/Renumber/Compare", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_noted = DefineNumber[0, Choices {0, 1}, Name "femgraph/00Renumber/82More options/05Compare", Label "Compare the methods", Closed 1,
  AutoCheck 0, NeverChanged 1, Help "Also report the figures and the time of each method on the clique graph, and of the book's methods and rcm on nine other graphs"];
femgraph_field = DefineString["", Name "femgraph/Renumber/Permutation", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_field = DefineString["", Name "femgraph/00Renumber/81Files/06Permutation", Kind "file", Label "Old and new tags", Closed 1,
  AutoCheck 0, NeverChanged 1, Help "A file for the old and new tag of each node and element"];
femgraph_field = DefineString["", Name "femgraph/Renumber/OutputFile", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_field = DefineString["", Name "femgraph/00Renumber/03OutputFile", Kind "file", Label "Output file", Closed 0,
  AutoCheck 0, NeverChanged 1, Help "The file to write"];
femgraph_field = DefineString["auto", Name "femgraph/Renumber/Format", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_field = DefineString["auto", Name "femgraph/00Renumber/81Files/08Format",
  Choices {"auto", "msh", "msh1", "msh2", "msh22", "msh3", "msh4", "msh40", "msh41", "inp", "vtk", "mesh", "unv", "bdf", "su2", "key", "med", "cgns", "neu", "diff", "ir3", "mail", "celum", "dat", "m", "p3d", "stl", "ply2", "wrl", "x3d", "pos", "mtx", "vtu", "npz"}, Label "Format", Closed 1,
  AutoCheck 0, NeverChanged 1, Help "Its format; auto goes by the target, or else by the extension"];
femgraph_field = DefineString["0", Name "femgraph/Renumber/Threads", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_field = DefineString["0", Name "femgraph/00Renumber/82More options/09Threads", Label "Threads", Closed 1,
  AutoCheck 0, NeverChanged 1, Help "How many threads to use; 0 uses all"];
femgraph_field = DefineString["none", Name "femgraph/Renumber/Target", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_field = DefineString["none", Name "femgraph/00Renumber/02Target",
  Choices {"none", "calculix", "abaqus", "nastran", "lsdyna", "openfoam", "su2", "petsc", "getfem", "getdp", "freefem", "paraview"}, Label "For the solver", Closed 0,
  AutoCheck 0, NeverChanged 1, Help "Who will read the file: sets its format and conventions, and the objective of renumber unless one is given"];
femgraph_field = DefineString["", Name "femgraph/Renumber/ElementTypes", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_field = DefineString["", Name "femgraph/00Renumber/81Files/12ElementTypes", Label "Element types", Closed 1,
  AutoCheck 0, NeverChanged 1, Help "The solver's element types to write in place of the usual ones"];
femgraph_field = DefineString["0", Name "femgraph/Renumber/Binary", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_noted = DefineNumber[0, Choices {0, 1}, Name "femgraph/00Renumber/81Files/13Binary", Label "Binary", Closed 1,
  AutoCheck 0, NeverChanged 1, Help "Write the binary form of the format, if it has one, and matrices as .npz"];
femgraph_field = DefineString[Str('If (GetNumber("femgraph/Running", 0)) Abort; EndIf',
  'femgraph_command = "renumber"; femgraph_saves = 0;',
  'Merge GetString("femgraph/Menu");', 'Abort;'), Macro "GmshParseString", Name "femgraph/Renumber/0Run", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_field = DefineString[Str('If (GetNumber("femgraph/Running", 0)) Abort; EndIf',
  'femgraph_command = "renumber"; femgraph_saves = 0;',
  'Merge GetString("femgraph/Menu");', 'Abort;'), Macro "GmshParseString", Highlight "LightBlue", Name "femgraph/00Renumber/70Run", Label "Renumber", Closed 0,
  AutoCheck 0, NeverChanged 1, Help "Renumber nodes and elements for a faster solver"];
femgraph_field = DefineString[Str('If (GetNumber("femgraph/Running", 0)) Abort; EndIf',
  'femgraph_command = "renumber"; femgraph_saves = 1;',
  'Merge GetString("femgraph/Menu");', 'Abort;'), Macro "GmshParseString", Highlight "LightBlue", Name "femgraph/00Renumber/71Save", Label "Renumber and save", Closed 0,
  AutoCheck 0, NeverChanged 1, Help "Write the renumbered mesh for the solver: to the output file, or beside the model"];

// Find a sparse basis of a structure's self-stresses
femgraph_field = DefineString["auto", Name "femgraph/NullBasis/Structure", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_field = DefineString["auto", Name "femgraph/05Self-stresses (null basis)/00Structure",
  Choices {"auto", "solid", "plane-stress", "plane-strain", "truss", "frame", "space-frame"}, Label "Structure", Closed 1,
  AutoCheck 0, NeverChanged 1, Help "The kind of structure; auto goes by the top-dimension elements"];
femgraph_field = DefineString["", Name "femgraph/NullBasis/Groups", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_field = DefineString["", Name "femgraph/05Self-stresses (null basis)/82More options/01Groups", Label "Only the groups", Closed 1,
  AutoCheck 0, NeverChanged 1, Help "The physical groups that make the structure, as in 'deck; piers'"];
femgraph_field = DefineString["", Name "femgraph/NullBasis/Supports", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_field = DefineString["", Name "femgraph/05Self-stresses (null basis)/01Supports/9Supports", Label "Or as text", Closed 1,
  AutoCheck 0, NeverChanged 1, Help "What is held, as in 'wall: x y z; roller: z'"];
femgraph_field = DefineString["auto", Name "femgraph/NullBasis/Method", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_field = DefineString["auto", Name "femgraph/05Self-stresses (null basis)/82More options/03Method",
  Choices {"auto", "lu", "qr", "turnback", "matching", "fundamental", "generalised", "associate"}, Label "Method", Closed 1,
  AutoCheck 0, NeverChanged 1, Help "auto works from the topology; the others are the books' baselines, the last three for trusses"];
femgraph_field = DefineString["0", Name "femgraph/NullBasis/Condition", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_noted = DefineNumber[0, Choices {0, 1}, Name "femgraph/05Self-stresses (null basis)/82More options/04Condition", Label "Estimate the condition", Closed 1,
  AutoCheck 0, NeverChanged 1, Help "Estimate the condition of B1'B1, which takes a factorisation"];
femgraph_field = DefineString["0", Name "femgraph/NullBasis/Stress", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_field = DefineString["0", Name "femgraph/05Self-stresses (null basis)/02Stress", Label "Vector to show", Closed 1,
  AutoCheck 0, NeverChanged 1, Help "The column of B1 to show as a view, from 1; 0 is the longest"];
femgraph_field = DefineString["", Name "femgraph/NullBasis/Matrices", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_field = DefineString["", Name "femgraph/05Self-stresses (null basis)/81Files/06Matrices", Kind "file", Label "Matrix folder", Closed 1,
  AutoCheck 0, NeverChanged 1, Help "A folder for A.mtx, B1.mtx and the tables of their rows and columns"];
femgraph_field = DefineString["0", Name "femgraph/NullBasis/Tolerance", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_field = DefineString["0", Name "femgraph/05Self-stresses (null basis)/82More options/07Tolerance", Label "Tolerance", Closed 1,
  AutoCheck 0, NeverChanged 1, Help "How far a node may be out of place; 0 goes by the digits of the coordinates"];
femgraph_field = DefineString["", Name "femgraph/NullBasis/Releases", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_field = DefineString["", Name "femgraph/05Self-stresses (null basis)/82More options/08Hinges/9Releases", Label "Or as text", Closed 1,
  AutoCheck 0, NeverChanged 1, Help "Of a frame, as 'crown: pinned; purlins: rz': at points, or at both ends of each curve"];
femgraph_field = DefineString["", Name "femgraph/NullBasis/OutputFile", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_field = DefineString["", Name "femgraph/05Self-stresses (null basis)/81Files/09OutputFile", Kind "file", Label "Output file", Closed 1,
  AutoCheck 0, NeverChanged 1, Help "The file to write"];
femgraph_field = DefineString["auto", Name "femgraph/NullBasis/Format", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_field = DefineString["auto", Name "femgraph/05Self-stresses (null basis)/81Files/10Format",
  Choices {"auto", "msh", "msh1", "msh2", "msh22", "msh3", "msh4", "msh40", "msh41", "inp", "vtk", "mesh", "unv", "bdf", "su2", "key", "med", "cgns", "neu", "diff", "ir3", "mail", "celum", "dat", "m", "p3d", "stl", "ply2", "wrl", "x3d", "pos", "mtx", "vtu", "npz"}, Label "Format", Closed 1,
  AutoCheck 0, NeverChanged 1, Help "Its format; auto goes by the target, or else by the extension"];
femgraph_field = DefineString["0", Name "femgraph/NullBasis/Threads", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_field = DefineString["0", Name "femgraph/05Self-stresses (null basis)/82More options/11Threads", Label "Threads", Closed 1,
  AutoCheck 0, NeverChanged 1, Help "How many threads to use; 0 uses all"];
femgraph_field = DefineString["none", Name "femgraph/NullBasis/Target", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_field = DefineString["none", Name "femgraph/05Self-stresses (null basis)/81Files/13Target",
  Choices {"none", "calculix", "abaqus", "nastran", "lsdyna", "openfoam", "su2", "petsc", "getfem", "getdp", "freefem", "paraview"}, Label "For the solver", Closed 1,
  AutoCheck 0, NeverChanged 1, Help "Who will read the file: sets its format and conventions, and the objective of renumber unless one is given"];
femgraph_field = DefineString["", Name "femgraph/NullBasis/ElementTypes", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_field = DefineString["", Name "femgraph/05Self-stresses (null basis)/81Files/14ElementTypes", Label "Element types", Closed 1,
  AutoCheck 0, NeverChanged 1, Help "The solver's element types to write in place of the usual ones"];
femgraph_field = DefineString["0", Name "femgraph/NullBasis/Binary", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_noted = DefineNumber[0, Choices {0, 1}, Name "femgraph/05Self-stresses (null basis)/81Files/15Binary", Label "Binary", Closed 1,
  AutoCheck 0, NeverChanged 1, Help "Write the binary form of the format, if it has one, and matrices as .npz"];
femgraph_field = DefineString[Str('If (GetNumber("femgraph/Running", 0)) Abort; EndIf',
  'femgraph_command = "nullbasis"; femgraph_saves = 0;',
  'Merge GetString("femgraph/Menu");', 'Abort;'), Macro "GmshParseString", Name "femgraph/NullBasis/0Run", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_field = DefineString[Str('If (GetNumber("femgraph/Running", 0)) Abort; EndIf',
  'femgraph_command = "nullbasis"; femgraph_saves = 0;',
  'Merge GetString("femgraph/Menu");', 'Abort;'), Macro "GmshParseString", Highlight "LightBlue", Name "femgraph/05Self-stresses (null basis)/70Run", Label "Find the basis", Closed 1,
  AutoCheck 0, NeverChanged 1, Help "Find a sparse basis of a structure's self-stresses"];

// Find the indeterminacy and the mechanisms of a structure
femgraph_field = DefineString["auto", Name "femgraph/Rigidity/Structure", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_field = DefineString["auto", Name "femgraph/04Rigidity and mechanisms/00Structure",
  Choices {"auto", "solid", "plane-stress", "plane-strain", "truss", "frame", "space-frame"}, Label "Structure", Closed 1,
  AutoCheck 0, NeverChanged 1, Help "What the mesh stands for; auto goes by its elements, and lines are a frame"];
femgraph_field = DefineString["", Name "femgraph/Rigidity/Supports", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_field = DefineString["", Name "femgraph/04Rigidity and mechanisms/01Supports/9Supports", Label "Or as text", Closed 1,
  AutoCheck 0, NeverChanged 1, Help "Held directions by physical group, as in 'pin: x y; roller: y'"];
femgraph_field = DefineString["", Name "femgraph/Rigidity/Groups", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_field = DefineString["", Name "femgraph/04Rigidity and mechanisms/82More options/02Groups", Label "Only the groups", Closed 1,
  AutoCheck 0, NeverChanged 1, Help "The physical groups that make the structure; by default the top-dimension elements"];
femgraph_field = DefineString["none", Name "femgraph/Rigidity/Expansion", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_field = DefineString["none", Name "femgraph/04Rigidity and mechanisms/82More options/03Expansion",
  Choices {"none", "group", "entity", "overlap"}, Label "Expansion", Closed 1,
  AutoCheck 0, NeverChanged 1, Help "Show what each part and each interface adds to the indeterminacy"];
femgraph_field = DefineString["0", Name "femgraph/Rigidity/Shown", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_field = DefineString["0", Name "femgraph/04Rigidity and mechanisms/82More options/04Shown", Label "Most to draw", Closed 1,
  AutoCheck 0, NeverChanged 1, Help "The most mechanisms to name and draw; 0 is 50, or fewer on a large mesh"];
femgraph_field = DefineString["", Name "femgraph/Rigidity/ElementTable", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_field = DefineString["", Name "femgraph/04Rigidity and mechanisms/81Files/05ElementTable", Kind "file", Label "Element table", Closed 1,
  AutoCheck 0, NeverChanged 1, Help "A file for the rigid cluster of each element, and whether it is critical"];
femgraph_field = DefineString["0", Name "femgraph/Rigidity/Tolerance", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_field = DefineString["0", Name "femgraph/04Rigidity and mechanisms/82More options/06Tolerance", Label "Tolerance", Closed 1,
  AutoCheck 0, NeverChanged 1, Help "How far a node may be out of place; 0 goes by the digits of the coordinates"];
femgraph_field = DefineString["", Name "femgraph/Rigidity/Releases", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_field = DefineString["", Name "femgraph/04Rigidity and mechanisms/82More options/07Hinges/9Releases", Label "Or as text", Closed 1,
  AutoCheck 0, NeverChanged 1, Help "Of a frame, as 'crown: pinned; purlins: rz': at points, or at both ends of each curve"];
femgraph_field = DefineString["0", Name "femgraph/Rigidity/Drawing", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_noted = DefineNumber[0, Choices {0, 1}, Name "femgraph/04Rigidity and mechanisms/82More options/08Drawing", Label "Drawing", Closed 1,
  AutoCheck 0, NeverChanged 1, Help "Test whether the graph is planar, and count the indeterminacy from a drawing"];
femgraph_field = DefineString["0", Name "femgraph/Rigidity/Checks", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_noted = DefineNumber[0, Choices {0, 1}, Name "femgraph/04Rigidity and mechanisms/82More options/09Checks", Label "Checks", Closed 1,
  AutoCheck 0, NeverChanged 1, Help "Count the independent bars of a plane truss by pebbles, matching and two forests"];
femgraph_field = DefineString["0", Name "femgraph/Rigidity/Bracing", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_noted = DefineNumber[0, Choices {0, 1}, Name "femgraph/04Rigidity and mechanisms/82More options/10Bracing", Label "Bracing", Closed 1,
  AutoCheck 0, NeverChanged 1, Help "List the fewest panels of a plane grid whose bracing makes it rigid"];
femgraph_field = DefineString["0", Name "femgraph/Rigidity/Connectivity", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_noted = DefineNumber[0, Choices {0, 1}, Name "femgraph/04Rigidity and mechanisms/82More options/11Connectivity", Label "Connectivity", Closed 1,
  AutoCheck 0, NeverChanged 1, Help "Count the fewest nodes, and members, whose loss cuts the structure apart"];
femgraph_field = DefineString["0", Name "femgraph/Rigidity/Identify", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_noted = DefineNumber[0, Choices {0, 1}, Name "femgraph/04Rigidity and mechanisms/82More options/12Identify", Label "Identify", Closed 1,
  AutoCheck 0, NeverChanged 1, Help "Count the indeterminacy with periodic edges taken as one"];
femgraph_field = DefineString["", Name "femgraph/Rigidity/OutputFile", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_field = DefineString["", Name "femgraph/04Rigidity and mechanisms/81Files/13OutputFile", Kind "file", Label "Output file", Closed 1,
  AutoCheck 0, NeverChanged 1, Help "The file to write"];
femgraph_field = DefineString["auto", Name "femgraph/Rigidity/Format", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_field = DefineString["auto", Name "femgraph/04Rigidity and mechanisms/81Files/14Format",
  Choices {"auto", "msh", "msh1", "msh2", "msh22", "msh3", "msh4", "msh40", "msh41", "inp", "vtk", "mesh", "unv", "bdf", "su2", "key", "med", "cgns", "neu", "diff", "ir3", "mail", "celum", "dat", "m", "p3d", "stl", "ply2", "wrl", "x3d", "pos", "mtx", "vtu", "npz"}, Label "Format", Closed 1,
  AutoCheck 0, NeverChanged 1, Help "Its format; auto goes by the target, or else by the extension"];
femgraph_field = DefineString["0", Name "femgraph/Rigidity/Threads", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_field = DefineString["0", Name "femgraph/04Rigidity and mechanisms/82More options/15Threads", Label "Threads", Closed 1,
  AutoCheck 0, NeverChanged 1, Help "How many threads to use; 0 uses all"];
femgraph_field = DefineString["none", Name "femgraph/Rigidity/Target", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_field = DefineString["none", Name "femgraph/04Rigidity and mechanisms/81Files/17Target",
  Choices {"none", "calculix", "abaqus", "nastran", "lsdyna", "openfoam", "su2", "petsc", "getfem", "getdp", "freefem", "paraview"}, Label "For the solver", Closed 1,
  AutoCheck 0, NeverChanged 1, Help "Who will read the file: sets its format and conventions, and the objective of renumber unless one is given"];
femgraph_field = DefineString["", Name "femgraph/Rigidity/ElementTypes", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_field = DefineString["", Name "femgraph/04Rigidity and mechanisms/81Files/18ElementTypes", Label "Element types", Closed 1,
  AutoCheck 0, NeverChanged 1, Help "The solver's element types to write in place of the usual ones"];
femgraph_field = DefineString["0", Name "femgraph/Rigidity/Binary", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_noted = DefineNumber[0, Choices {0, 1}, Name "femgraph/04Rigidity and mechanisms/81Files/19Binary", Label "Binary", Closed 1,
  AutoCheck 0, NeverChanged 1, Help "Write the binary form of the format, if it has one, and matrices as .npz"];
femgraph_field = DefineString[Str('If (GetNumber("femgraph/Running", 0)) Abort; EndIf',
  'femgraph_command = "rigidity"; femgraph_saves = 0;',
  'Merge GetString("femgraph/Menu");', 'Abort;'), Macro "GmshParseString", Name "femgraph/Rigidity/0Run", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_field = DefineString[Str('If (GetNumber("femgraph/Running", 0)) Abort; EndIf',
  'femgraph_command = "rigidity"; femgraph_saves = 0;',
  'Merge GetString("femgraph/Menu");', 'Abort;'), Macro "GmshParseString", Highlight "LightBlue", Name "femgraph/04Rigidity and mechanisms/70Run", Label "Check", Closed 1,
  AutoCheck 0, NeverChanged 1, Help "Find the indeterminacy and the mechanisms of a structure"];

// Find a short, sparse or well-conditioned cycle or cutset basis
femgraph_field = DefineString["auto", Name "femgraph/CycleBasis/Objective", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_field = DefineString["auto", Name "femgraph/06Cycles and cutsets/00Objective",
  Choices {"auto", "length", "overlap", "conditioning"}, Label "Make small", Closed 1,
  AutoCheck 0, NeverChanged 1, Help "What to make small; auto is length, and for cutsets conditioning"];
femgraph_field = DefineString["auto", Name "femgraph/CycleBasis/Method", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_field = DefineString["auto", Name "femgraph/06Cycles and cutsets/82More options/01Method",
  Choices {"auto", "horton", "turnback", "improved-turnback", "admissible", "incidence", "spectral", "cocycle", "tree", "degree", "stiff-turnback", "stiff-incidence", "short-overlap", "light-overlap"}, Label "Method", Closed 1,
  AutoCheck 0, NeverChanged 1, Help "How to find the basis; cocycle, tree and the last two are for cutsets"];
femgraph_field = DefineString["auto", Name "femgraph/CycleBasis/Exchanges", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_field = DefineString["auto", Name "femgraph/06Cycles and cutsets/82More options/02Exchanges",
  Choices {"auto", "none", "normal", "long"}, Label "Exchanges", Closed 1,
  AutoCheck 0, NeverChanged 1, Help "How long to improve it; auto is none for a named method, and for length mostly"];
femgraph_field = DefineString["auto", Name "femgraph/CycleBasis/Ordering", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_field = DefineString["auto", Name "femgraph/06Cycles and cutsets/82More options/03Ordering",
  Choices {"auto", "none", "nodes", "associate"}, Label "Ordering", Closed 1,
  AutoCheck 0, NeverChanged 1, Help "How to number the cycles for a banded flexibility matrix"];
femgraph_field = DefineString["mean", Name "femgraph/CycleBasis/Distance", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_field = DefineString["mean", Name "femgraph/06Cycles and cutsets/82More options/04Distance",
  Choices {"mean", "nearest", "furthest", "middle", "half-length"}, Label "Distance", Closed 1,
  AutoCheck 0, NeverChanged 1, Help "Which distance of a cycle's nodes the ordering goes by"];
femgraph_field = DefineString["0", Name "femgraph/CycleBasis/Cutsets", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_noted = DefineNumber[0, Choices {0, 1}, Name "femgraph/06Cycles and cutsets/01Cutsets", Label "Cutsets in place of cycles", Closed 1,
  AutoCheck 0, NeverChanged 1, Help "Find a basis of cutsets in place of cycles"];
femgraph_field = DefineString["", Name "femgraph/CycleBasis/Groups", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_field = DefineString["", Name "femgraph/06Cycles and cutsets/82More options/06Groups", Label "Only the groups", Closed 1,
  AutoCheck 0, NeverChanged 1, Help "The physical groups of lines to take, as in 'deck; piers'; by default all"];
femgraph_field = DefineString["", Name "femgraph/CycleBasis/Supports", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_field = DefineString["", Name "femgraph/06Cycles and cutsets/02Supports/9Supports", Label "Or as text", Closed 1,
  AutoCheck 0, NeverChanged 1, Help "Nodes that are joined as the ground, as in 'base: fixed'"];
femgraph_field = DefineString["", Name "femgraph/CycleBasis/Weights", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_field = DefineString["", Name "femgraph/06Cycles and cutsets/82More options/08Weights", Label "Weights", Closed 1,
  AutoCheck 0, NeverChanged 1, Help "'ring: 1; ties: 10', or 'length'; for conditioning, stiffnesses"];
femgraph_field = DefineString["", Name "femgraph/CycleBasis/Materials", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_field = DefineString["", Name "femgraph/06Cycles and cutsets/82More options/09Materials/9Materials", Label "Or as text", Closed 1,
  AutoCheck 0, NeverChanged 1, Help "For conditioning, in place of weights: materials and sections, as for solve"];
femgraph_field = DefineString["auto", Name "femgraph/CycleBasis/Structure", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_field = DefineString["auto", Name "femgraph/06Cycles and cutsets/82More options/10Structure",
  Choices {"auto", "truss", "frame"}, Label "Structure", Closed 1,
  AutoCheck 0, NeverChanged 1, Help "What the materials describe; auto is a frame"];
femgraph_field = DefineString["", Name "femgraph/CycleBasis/ListFile", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_field = DefineString["", Name "femgraph/06Cycles and cutsets/81Files/11ListFile", Kind "file", Label "List file", Closed 1,
  AutoCheck 0, NeverChanged 1, Help "A file for the members and nodes of each cycle, in walking order"];
femgraph_field = DefineString["", Name "femgraph/CycleBasis/Matrices", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_field = DefineString["", Name "femgraph/06Cycles and cutsets/81Files/12Matrices", Kind "file", Label "Matrix folder", Closed 1,
  AutoCheck 0, NeverChanged 1, Help "A folder for C.mtx, and the tables of its rows and columns"];
femgraph_field = DefineString["", Name "femgraph/CycleBasis/OutputFile", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_field = DefineString["", Name "femgraph/06Cycles and cutsets/81Files/13OutputFile", Kind "file", Label "Output file", Closed 1,
  AutoCheck 0, NeverChanged 1, Help "The file to write"];
femgraph_field = DefineString["auto", Name "femgraph/CycleBasis/Format", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_field = DefineString["auto", Name "femgraph/06Cycles and cutsets/81Files/14Format",
  Choices {"auto", "msh", "msh1", "msh2", "msh22", "msh3", "msh4", "msh40", "msh41", "inp", "vtk", "mesh", "unv", "bdf", "su2", "key", "med", "cgns", "neu", "diff", "ir3", "mail", "celum", "dat", "m", "p3d", "stl", "ply2", "wrl", "x3d", "pos", "mtx", "vtu", "npz"}, Label "Format", Closed 1,
  AutoCheck 0, NeverChanged 1, Help "Its format; auto goes by the target, or else by the extension"];
femgraph_field = DefineString["0", Name "femgraph/CycleBasis/Threads", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_field = DefineString["0", Name "femgraph/06Cycles and cutsets/82More options/15Threads", Label "Threads", Closed 1,
  AutoCheck 0, NeverChanged 1, Help "How many threads to use; 0 uses all"];
femgraph_field = DefineString["none", Name "femgraph/CycleBasis/Target", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_field = DefineString["none", Name "femgraph/06Cycles and cutsets/81Files/17Target",
  Choices {"none", "calculix", "abaqus", "nastran", "lsdyna", "openfoam", "su2", "petsc", "getfem", "getdp", "freefem", "paraview"}, Label "For the solver", Closed 1,
  AutoCheck 0, NeverChanged 1, Help "Who will read the file: sets its format and conventions, and the objective of renumber unless one is given"];
femgraph_field = DefineString["", Name "femgraph/CycleBasis/ElementTypes", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_field = DefineString["", Name "femgraph/06Cycles and cutsets/81Files/18ElementTypes", Label "Element types", Closed 1,
  AutoCheck 0, NeverChanged 1, Help "The solver's element types to write in place of the usual ones"];
femgraph_field = DefineString["0", Name "femgraph/CycleBasis/Binary", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_noted = DefineNumber[0, Choices {0, 1}, Name "femgraph/06Cycles and cutsets/81Files/19Binary", Label "Binary", Closed 1,
  AutoCheck 0, NeverChanged 1, Help "Write the binary form of the format, if it has one, and matrices as .npz"];
femgraph_field = DefineString[Str('If (GetNumber("femgraph/Running", 0)) Abort; EndIf',
  'femgraph_command = "cycles"; femgraph_saves = 0;',
  'Merge GetString("femgraph/Menu");', 'Abort;'), Macro "GmshParseString", Name "femgraph/CycleBasis/0Run", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_field = DefineString[Str('If (GetNumber("femgraph/Running", 0)) Abort; EndIf',
  'femgraph_command = "cycles"; femgraph_saves = 0;',
  'Merge GetString("femgraph/Menu");', 'Abort;'), Macro "GmshParseString", Highlight "LightBlue", Name "femgraph/06Cycles and cutsets/70Run", Label "Find the basis", Closed 1,
  AutoCheck 0, NeverChanged 1, Help "Find a short, sparse or well-conditioned cycle or cutset basis"];

// Find displacements, stresses and natural modes by linear elasticity
femgraph_field = DefineString["auto", Name "femgraph/LinearAnalysis/Structure", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_field = DefineString["auto", Name "femgraph/03Linear analysis/00Structure",
  Choices {"auto", "solid", "plane-stress", "plane-strain", "truss", "frame", "space-frame"}, Label "Structure", Closed 1,
  AutoCheck 0, NeverChanged 1, Help "What the elements stand for; auto goes by their dimension"];
femgraph_field = DefineString["", Name "femgraph/LinearAnalysis/Groups", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_field = DefineString["", Name "femgraph/03Linear analysis/82More options/01Groups", Label "Only the groups", Closed 1,
  AutoCheck 0, NeverChanged 1, Help "The groups that make the structure, as 'deck; piers'; by default the top dimension"];
femgraph_field = DefineString["", Name "femgraph/LinearAnalysis/Materials", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_field = DefineString["", Name "femgraph/03Linear analysis/01Materials/9Materials", Label "Or as text", Closed 1,
  AutoCheck 0, NeverChanged 1, Help "As 'steel: E=210e3 nu=0.3', from E nu G rho alpha thickness A I Iy Iz J As Ay Az roll refx refy refz"];
femgraph_field = DefineString["", Name "femgraph/LinearAnalysis/Supports", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_field = DefineString["", Name "femgraph/03Linear analysis/02Supports/9Supports", Label "Or as text", Closed 1,
  AutoCheck 0, NeverChanged 1, Help "As 'wall: fixed; roller: z=-0.5', from x y z rx ry rz pinned fixed nx ny nz sliding"];
femgraph_field = DefineString["", Name "femgraph/LinearAnalysis/Loads", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_field = DefineString["", Name "femgraph/03Linear analysis/03Loads/9Loads", Label "Or as text", Closed 1,
  AutoCheck 0, NeverChanged 1, Help "As 'tip: fz=-1000', from fx fy fz mx my mz qx qy qz qx1 ... qz2 pressure gx gy gz dT dTdy dTdz misfit; '[case NAME]' begins a load case"];
femgraph_field = DefineString["displacement", Name "femgraph/LinearAnalysis/Method", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_field = DefineString["displacement", Name "femgraph/03Linear analysis/82More options/05Method",
  Choices {"displacement", "force", "diacoptic", "codiacoptic"}, Label "Method", Closed 1,
  AutoCheck 0, NeverChanged 1, Help "What the unknowns are; the last two are for frames"];
femgraph_field = DefineString["", Name "femgraph/LinearAnalysis/Dissection", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_field = DefineString["", Name "femgraph/03Linear analysis/82More options/06Dissection", Label "Dissection", Closed 1,
  AutoCheck 0, NeverChanged 1, Help "The groups that a mixed method solves by displacements; by default the best choice"];
femgraph_field = DefineString["0", Name "femgraph/LinearAnalysis/Modes", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_field = DefineString["0", Name "femgraph/03Linear analysis/05Modes", Label "Natural modes", Closed 1,
  AutoCheck 0, NeverChanged 1, Help "How many of the lowest natural modes to find"];
femgraph_field = DefineString["0", Name "femgraph/LinearAnalysis/Parts", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_field = DefineString["0", Name "femgraph/03Linear analysis/82More options/08Parts", Label "Parts", Closed 1,
  AutoCheck 0, NeverChanged 1, Help "How many substructures to solve and condense"];
femgraph_field = DefineString["", Name "femgraph/LinearAnalysis/NodeTable", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_field = DefineString["", Name "femgraph/03Linear analysis/81Files/09NodeTable", Kind "file", Label "Node table", Closed 1,
  AutoCheck 0, NeverChanged 1, Help "A file for the displacement, reaction and stress at each node"];
femgraph_field = DefineString["", Name "femgraph/LinearAnalysis/MemberTable", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_field = DefineString["", Name "femgraph/03Linear analysis/81Files/10MemberTable", Kind "file", Label "Member table", Closed 1,
  AutoCheck 0, NeverChanged 1, Help "A file for the forces along each member"];
femgraph_field = DefineString["", Name "femgraph/LinearAnalysis/Matrices", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_field = DefineString["", Name "femgraph/03Linear analysis/81Files/11Matrices", Kind "file", Label "Matrix folder", Closed 1,
  AutoCheck 0, NeverChanged 1, Help "A folder for A, B1, F, G, K and, with modes, M"];
femgraph_field = DefineString["isoparametric", Name "femgraph/LinearAnalysis/Formulation", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_field = DefineString["isoparametric", Name "femgraph/03Linear analysis/82More options/12Formulation",
  Choices {"isoparametric", "assumed-stress"}, Label "Formulation", Closed 1,
  AutoCheck 0, NeverChanged 1, Help "Of quadrangles and hexahedra of order 1; with an assumed stress one layer bends correctly"];
femgraph_field = DefineString["", Name "femgraph/LinearAnalysis/Model", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_field = DefineString["", Name "femgraph/03Linear analysis/04Model", Kind "file", Label "Model file", Closed 1,
  AutoCheck 0, NeverChanged 1, Help "A text file of materials, supports, loads and the rest, to which the options add"];
femgraph_field = DefineString["", Name "femgraph/LinearAnalysis/Releases", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_field = DefineString["", Name "femgraph/03Linear analysis/82More options/14Hinges/9Releases", Label "Or as text", Closed 1,
  AutoCheck 0, NeverChanged 1, Help "As 'crown: pinned; purlins: rz': at points, or at both ends of each curve"];
femgraph_field = DefineString["", Name "femgraph/LinearAnalysis/Springs", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_field = DefineString["", Name "femgraph/03Linear analysis/82More options/15Springs/9Springs", Label "Or as text", Closed 1,
  AutoCheck 0, NeverChanged 1, Help "As 'tip: ky=500', from kx ky kz krx kry krz: at each point, or for each unit of length or area"];
femgraph_field = DefineString["", Name "femgraph/LinearAnalysis/Masses", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_field = DefineString["", Name "femgraph/03Linear analysis/82More options/16Masses/9Masses", Label "Or as text", Closed 1,
  AutoCheck 0, NeverChanged 1, Help "As 'tank: m=2000', from m jx jy jz: at each point, or for each unit of length or area"];
femgraph_field = DefineString["", Name "femgraph/LinearAnalysis/Combinations", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_field = DefineString["", Name "femgraph/03Linear analysis/82More options/17Combinations", Label "Combinations", Closed 1,
  AutoCheck 0, NeverChanged 1, Help "Sums of the load cases, as 'storm: dead=1.35 wind=1.5'"];
femgraph_field = DefineString["", Name "femgraph/LinearAnalysis/Changes", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_field = DefineString["", Name "femgraph/03Linear analysis/82More options/18Changes", Label "Changes", Closed 1,
  AutoCheck 0, NeverChanged 1, Help "As 'brace: remove; post: A=2e-3': solved without a new factorisation"];
femgraph_field = DefineString["0", Name "femgraph/LinearAnalysis/Stations", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_field = DefineString["0", Name "femgraph/03Linear analysis/82More options/19Stations", Label "Stations", Closed 1,
  AutoCheck 0, NeverChanged 1, Help "How many points along each element the member table lists; by default its ends"];
femgraph_field = DefineString["", Name "femgraph/LinearAnalysis/RedundancyTable", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_field = DefineString["", Name "femgraph/03Linear analysis/81Files/20RedundancyTable", Kind "file", Label "Redundancy table", Closed 1,
  AutoCheck 0, NeverChanged 1, Help "A file for each element's share of the static indeterminacy, which is also a view"];
femgraph_field = DefineString["", Name "femgraph/LinearAnalysis/RankingTable", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_field = DefineString["", Name "femgraph/03Linear analysis/81Files/21RankingTable", Kind "file", Label "Ranking table", Closed 1,
  AutoCheck 0, NeverChanged 1, Help "A file that ranks the members by the displacement that the loss of each leads to"];
femgraph_field = DefineString["0", Name "femgraph/LinearAnalysis/Tolerance", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_field = DefineString["0", Name "femgraph/03Linear analysis/82More options/22Tolerance", Label "Tolerance", Closed 1,
  AutoCheck 0, NeverChanged 1, Help "How far a node may be out of place; 0 goes by the digits of the coordinates"];
femgraph_field = DefineString["cholmod", Name "femgraph/LinearAnalysis/Engine", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_field = DefineString["cholmod", Name "femgraph/03Linear analysis/82More options/23Engine",
  Choices {"cholmod", "petsc"}, Label "Engine", Closed 1,
  AutoCheck 0, NeverChanged 1, Help "What solves the equations; petsc is for large models, and runs under mpirun too"];
femgraph_field = DefineString["auto", Name "femgraph/LinearAnalysis/Solver", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_field = DefineString["auto", Name "femgraph/03Linear analysis/82More options/24Solver",
  Choices {"auto", "multigrid", "mumps", "bddc"}, Label "Solver", Closed 1,
  AutoCheck 0, NeverChanged 1, Help "Of the engine petsc; auto is multigrid, and for trusses and frames mumps"];
femgraph_field = DefineString["", Name "femgraph/LinearAnalysis/PetscOptions", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_field = DefineString["", Name "femgraph/03Linear analysis/82More options/25PetscOptions", Label "Petsc options", Closed 1,
  AutoCheck 0, NeverChanged 1, Help "PETSc's own options, as '-ksp_monitor -pc_gamg_threshold 0.02'"];
femgraph_field = DefineString["auto", Name "femgraph/LinearAnalysis/Partitioner", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_field = DefineString["auto", Name "femgraph/03Linear analysis/82More options/26Partitioner",
  Choices {"auto", "metis", "growth", "genre", "levels", "spectral", "sequential", "weighted", "trisection", "mixed", "ritz", "greedy", "nodes", "nodes-simplified", "cover"}, Label "Partitioner", Closed 1,
  AutoCheck 0, NeverChanged 1, Help "The method of decompose that makes the parts, or those of the ranks"];
femgraph_field = DefineString["", Name "femgraph/LinearAnalysis/Condense", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_field = DefineString["", Name "femgraph/03Linear analysis/82More options/27Condense", Label "Condense", Closed 1,
  AutoCheck 0, NeverChanged 1, Help "Groups to condense the structure onto; the matrices are then its super-element's"];
femgraph_field = DefineString["0", Name "femgraph/LinearAnalysis/PartModes", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_field = DefineString["0", Name "femgraph/03Linear analysis/82More options/28PartModes", Label "Part modes", Closed 1,
  AutoCheck 0, NeverChanged 1, Help "How many of its own modes a part keeps; by default none with condense, and all with parts"];
femgraph_field = DefineString["", Name "femgraph/LinearAnalysis/OutputFile", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_field = DefineString["", Name "femgraph/03Linear analysis/81Files/29OutputFile", Kind "file", Label "Output file", Closed 1,
  AutoCheck 0, NeverChanged 1, Help "The file to write"];
femgraph_field = DefineString["auto", Name "femgraph/LinearAnalysis/Format", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_field = DefineString["auto", Name "femgraph/03Linear analysis/81Files/30Format",
  Choices {"auto", "msh", "msh1", "msh2", "msh22", "msh3", "msh4", "msh40", "msh41", "inp", "vtk", "mesh", "unv", "bdf", "su2", "key", "med", "cgns", "neu", "diff", "ir3", "mail", "celum", "dat", "m", "p3d", "stl", "ply2", "wrl", "x3d", "pos", "mtx", "vtu", "npz"}, Label "Format", Closed 1,
  AutoCheck 0, NeverChanged 1, Help "Its format; auto goes by the target, or else by the extension"];
femgraph_field = DefineString["0", Name "femgraph/LinearAnalysis/Threads", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_field = DefineString["0", Name "femgraph/03Linear analysis/82More options/31Threads", Label "Threads", Closed 1,
  AutoCheck 0, NeverChanged 1, Help "How many threads to use; 0 uses all"];
femgraph_field = DefineString["none", Name "femgraph/LinearAnalysis/Target", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_field = DefineString["none", Name "femgraph/03Linear analysis/81Files/33Target",
  Choices {"none", "calculix", "abaqus", "nastran", "lsdyna", "openfoam", "su2", "petsc", "getfem", "getdp", "freefem", "paraview"}, Label "For the solver", Closed 1,
  AutoCheck 0, NeverChanged 1, Help "Who will read the file: sets its format and conventions, and the objective of renumber unless one is given"];
femgraph_field = DefineString["", Name "femgraph/LinearAnalysis/ElementTypes", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_field = DefineString["", Name "femgraph/03Linear analysis/81Files/34ElementTypes", Label "Element types", Closed 1,
  AutoCheck 0, NeverChanged 1, Help "The solver's element types to write in place of the usual ones"];
femgraph_field = DefineString["0", Name "femgraph/LinearAnalysis/Binary", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_noted = DefineNumber[0, Choices {0, 1}, Name "femgraph/03Linear analysis/81Files/35Binary", Label "Binary", Closed 1,
  AutoCheck 0, NeverChanged 1, Help "Write the binary form of the format, if it has one, and matrices as .npz"];
femgraph_field = DefineString[Str('If (GetNumber("femgraph/Running", 0)) Abort; EndIf',
  'femgraph_command = "solve"; femgraph_saves = 0;',
  'Merge GetString("femgraph/Menu");', 'Abort;'), Macro "GmshParseString", Name "femgraph/LinearAnalysis/0Run", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_field = DefineString[Str('If (GetNumber("femgraph/Running", 0)) Abort; EndIf',
  'femgraph_command = "solve"; femgraph_saves = 0;',
  'Merge GetString("femgraph/Menu");', 'Abort;'), Macro "GmshParseString", Highlight "LightBlue", Name "femgraph/03Linear analysis/70Run", Label "Solve", Closed 1,
  AutoCheck 0, NeverChanged 1, Help "Find displacements, stresses and natural modes by linear elasticity"];

// Split a mesh into parts for a parallel solver
femgraph_field = DefineString["2", Name "femgraph/Decompose/Parts", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_field = DefineString["2", Name "femgraph/02Split into parts/00Parts", Label "Parts", Closed 1,
  AutoCheck 0, NeverChanged 1, Help "The number of parts"];
femgraph_field = DefineString["auto", Name "femgraph/Decompose/Method", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_field = DefineString["auto", Name "femgraph/02Split into parts/82More options/01Method",
  Choices {"auto", "metis", "growth", "genre", "levels", "spectral", "sequential", "weighted", "trisection", "mixed", "ritz", "greedy", "nodes", "nodes-simplified", "cover"}, Label "Method", Closed 1,
  AutoCheck 0, NeverChanged 1, Help "How to split; auto tries several, then shortens the interface"];
femgraph_field = DefineString["auto", Name "femgraph/Decompose/Graph", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_field = DefineString["auto", Name "femgraph/02Split into parts/82More options/02Graph",
  Choices {"auto", "associate", "incidence"}, Label "Graph", Closed 1,
  AutoCheck 0, NeverChanged 1, Help "The graph of the elements that guides the method"];
femgraph_field = DefineString["elements", Name "femgraph/Decompose/Balance", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_field = DefineString["elements", Name "femgraph/02Split into parts/01Balance",
  Choices {"elements", "unknowns"}, Label "Equal numbers of", Closed 1,
  AutoCheck 0, NeverChanged 1, Help "What the parts have equal numbers of"];
femgraph_field = DefineString["none", Name "femgraph/Decompose/Objective", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_field = DefineString["none", Name "femgraph/02Split into parts/82More options/04Objective",
  Choices {"none", "profile", "bandwidth", "frontwidth", "fill"}, Label "Make small", Closed 1,
  AutoCheck 0, NeverChanged 1, Help "Also renumber: each part's interior for this objective, and the interface last"];
femgraph_field = DefineString["", Name "femgraph/Decompose/Assignment", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_field = DefineString["", Name "femgraph/02Split into parts/81Files/05Assignment", Kind "file", Label "Elements' parts", Closed 1,
  AutoCheck 0, NeverChanged 1, Help "A file for each element's input tag and its part, from 1"];
femgraph_field = DefineString["", Name "femgraph/Decompose/Weights", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_field = DefineString["", Name "femgraph/02Split into parts/82More options/06Weights", Label "Weights", Closed 1,
  AutoCheck 0, NeverChanged 1, Help "The work in each element: by group, as 'plastic: 8; elastic: 1', or a view's name"];
femgraph_field = DefineString["", Name "femgraph/Decompose/OutputFile", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_field = DefineString["", Name "femgraph/02Split into parts/02OutputFile", Kind "file", Label "Output file", Closed 1,
  AutoCheck 0, NeverChanged 1, Help "The file to write"];
femgraph_field = DefineString["auto", Name "femgraph/Decompose/Format", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_field = DefineString["auto", Name "femgraph/02Split into parts/81Files/08Format",
  Choices {"auto", "msh", "msh1", "msh2", "msh22", "msh3", "msh4", "msh40", "msh41", "inp", "vtk", "mesh", "unv", "bdf", "su2", "key", "med", "cgns", "neu", "diff", "ir3", "mail", "celum", "dat", "m", "p3d", "stl", "ply2", "wrl", "x3d", "pos", "mtx", "vtu", "npz"}, Label "Format", Closed 1,
  AutoCheck 0, NeverChanged 1, Help "Its format; auto goes by the target, or else by the extension"];
femgraph_field = DefineString["0", Name "femgraph/Decompose/Threads", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_field = DefineString["0", Name "femgraph/02Split into parts/82More options/09Threads", Label "Threads", Closed 1,
  AutoCheck 0, NeverChanged 1, Help "How many threads to use; 0 uses all"];
femgraph_field = DefineString["none", Name "femgraph/Decompose/Target", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_field = DefineString["none", Name "femgraph/02Split into parts/81Files/11Target",
  Choices {"none", "calculix", "abaqus", "nastran", "lsdyna", "openfoam", "su2", "petsc", "getfem", "getdp", "freefem", "paraview"}, Label "For the solver", Closed 1,
  AutoCheck 0, NeverChanged 1, Help "Who will read the file: sets its format and conventions, and the objective of renumber unless one is given"];
femgraph_field = DefineString["", Name "femgraph/Decompose/ElementTypes", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_field = DefineString["", Name "femgraph/02Split into parts/81Files/12ElementTypes", Label "Element types", Closed 1,
  AutoCheck 0, NeverChanged 1, Help "The solver's element types to write in place of the usual ones"];
femgraph_field = DefineString["0", Name "femgraph/Decompose/Binary", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_noted = DefineNumber[0, Choices {0, 1}, Name "femgraph/02Split into parts/81Files/13Binary", Label "Binary", Closed 1,
  AutoCheck 0, NeverChanged 1, Help "Write the binary form of the format, if it has one, and matrices as .npz"];
femgraph_field = DefineString["0", Name "femgraph/Decompose/Ghosts", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_noted = DefineNumber[0, Choices {0, 1}, Name "femgraph/02Split into parts/81Files/14Ghosts", Label "Ghost cells", Closed 1,
  AutoCheck 0, NeverChanged 1, Help "Give each part a layer of ghost cells"];
femgraph_field = DefineString["0", Name "femgraph/Decompose/SplitFiles", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_noted = DefineNumber[0, Choices {0, 1}, Name "femgraph/02Split into parts/81Files/15SplitFiles", Label "A file for each part", Closed 1,
  AutoCheck 0, NeverChanged 1, Help "Write one MSH file a part, as NAME_1.msh, NAME_2.msh, ..."];
femgraph_field = DefineString[Str('If (GetNumber("femgraph/Running", 0)) Abort; EndIf',
  'femgraph_command = "decompose"; femgraph_saves = 0;',
  'Merge GetString("femgraph/Menu");', 'Abort;'), Macro "GmshParseString", Name "femgraph/Decompose/0Run", Visible 0, AutoCheck 0, NeverChanged 1];
femgraph_field = DefineString[Str('If (GetNumber("femgraph/Running", 0)) Abort; EndIf',
  'femgraph_command = "decompose"; femgraph_saves = 0;',
  'Merge GetString("femgraph/Menu");', 'Abort;'), Macro "GmshParseString", Highlight "LightBlue", Name "femgraph/02Split into parts/70Run", Label "Split", Closed 1,
  AutoCheck 0, NeverChanged 1, Help "Split a mesh into parts for a parallel solver"];

femgraph_field = DefineString[Str(
  '// Of the views in space, hides those that show, and shows the next.',
  'femgraph_views() = {};',
  'femgraph_next = 0;',
  'For femgraph_k In {0 : PostProcessing.NbViews - 1}',
  '  If (!StrCmp(View[femgraph_k].Group, "femgraph") && View[femgraph_k].Type == 1)',
  '    femgraph_views() += femgraph_k;',
  '    If (View[femgraph_k].Visible)',
  '      femgraph_next = #femgraph_views();',
  '    EndIf',
  '    View[femgraph_k].Visible = 0;',
  '  EndIf',
  'EndFor',
  'If (#femgraph_views())',
  '  femgraph_k = femgraph_views(femgraph_next % #femgraph_views());',
  '  View[femgraph_k].Visible = 1;',
  '  // Of a truss or frame, the curves would cover a view on all members. The others need them.',
  '  If (Mesh.NbTriangles + Mesh.NbQuadrangles + Mesh.NbTetrahedra + Mesh.NbHexahedra + Mesh.NbPrisms == 0)',
  '    Geometry.Curves = StrFind(View[femgraph_k].Name, "Reaction") ||',
  '      StrFind(View[femgraph_k].Name, "Self-stress") || StrFind(View[femgraph_k].Name, "diagram");',
  '  EndIf',
  'EndIf', ""),
  Macro "GmshParseString", Name "femgraph/90Next", Label "Next view", Closed 0,
  AutoCheck 0, NeverChanged 1, Help "Show the next view of the results"];
femgraph_field = DefineString[Str(
  '// Removes the views of the results, and puts back the options that were noted.',
  'For femgraph_k In {PostProcessing.NbViews - 1 : 0 : -1}',
  '  If (!StrCmp(View[femgraph_k].Group, "femgraph"))',
  '    Delete View[femgraph_k];',
  '  EndIf',
  'EndFor',
  'General.PointSize = GetNumber("femgraph/Display/General.PointSize", General.PointSize);',
  'General.ScaleX = GetNumber("femgraph/Display/General.ScaleX", General.ScaleX);',
  'General.ScaleY = GetNumber("femgraph/Display/General.ScaleY", General.ScaleY);',
  'General.ScaleZ = GetNumber("femgraph/Display/General.ScaleZ", General.ScaleZ);',
  'General.TranslationX = GetNumber("femgraph/Display/General.TranslationX", General.TranslationX);',
  'General.TranslationY = GetNumber("femgraph/Display/General.TranslationY", General.TranslationY);',
  'Geometry.Curves = GetNumber("femgraph/Display/Geometry.Curves", Geometry.Curves);',
  'Geometry.Points = GetNumber("femgraph/Display/Geometry.Points", Geometry.Points);',
  'Mesh.SurfaceEdges = GetNumber("femgraph/Display/Mesh.SurfaceEdges", Mesh.SurfaceEdges);',
  'Mesh.SurfaceFaces = GetNumber("femgraph/Display/Mesh.SurfaceFaces", Mesh.SurfaceFaces);',
  'Mesh.VolumeEdges = GetNumber("femgraph/Display/Mesh.VolumeEdges", Mesh.VolumeEdges);',
  'Mesh.VolumeFaces = GetNumber("femgraph/Display/Mesh.VolumeFaces", Mesh.VolumeFaces);',
  'UndefineConstant[',
  '  "femgraph/Display/General.PointSize", "femgraph/Display/General.ScaleX",',
  '  "femgraph/Display/General.ScaleY", "femgraph/Display/General.ScaleZ",',
  '  "femgraph/Display/General.TranslationX", "femgraph/Display/General.TranslationY",',
  '  "femgraph/Display/Geometry.Curves", "femgraph/Display/Geometry.Points",',
  '  "femgraph/Display/Mesh.SurfaceEdges", "femgraph/Display/Mesh.SurfaceFaces",',
  '  "femgraph/Display/Mesh.VolumeEdges", "femgraph/Display/Mesh.VolumeFaces",',
  '  "femgraph/Display/Fitted"];', ""),
  Macro "GmshParseString", Name "femgraph/91Restore", Label "Restore display", Closed 0,
  AutoCheck 0, NeverChanged 1, Help "Remove femgraph's views, and put the display back as it was"];
femgraph_field = DefineString[Str(
  'If (GetNumber("femgraph/Running", 0)) SystemCall "cd ~/.cache/femgraph && test ! -e ended && kill $(cat process)"; EndIf', ""),
  Macro "GmshParseString", Name "femgraph/92Stop", Label "Stop", Closed 0,
  AutoCheck 0, NeverChanged 1, Help "Stop the run"];
EndIf

femgraph_endings() = Str("none", "-renumbered.msh",
  "calculix", "-renumbered.inp",
  "abaqus", "-renumbered.inp",
  "nastran", "-renumbered.bdf",
  "lsdyna", "-renumbered.key",
  "openfoam", "-renumbered.msh",
  "su2", "-renumbered.su2",
  "petsc", "-renumbered.msh",
  "getfem", "-renumbered.msh",
  "getdp", "-renumbered.msh",
  "freefem", "-renumbered.msh",
  "paraview", "-renumbered.vtu");
femgraph_options() = Str("", "", "", "", "0");
If (!StrCmp(femgraph_command, "stats"))
  femgraph_options() += Str("output-file", "femgraph/NumberingStats/OutputFile", "femgraph/01Measure the numbering/81Files/00OutputFile", "", "");
  femgraph_options() += Str("format", "femgraph/NumberingStats/Format", "femgraph/01Measure the numbering/81Files/01Format", "", "auto");
  femgraph_options() += Str("threads", "femgraph/NumberingStats/Threads", "femgraph/01Measure the numbering/82More options/02Threads", "", "0");
  femgraph_options() += Str("target", "femgraph/NumberingStats/Target", "femgraph/01Measure the numbering/81Files/04Target", "", "none");
  femgraph_options() += Str("element-types", "femgraph/NumberingStats/ElementTypes", "femgraph/01Measure the numbering/81Files/05ElementTypes", "", "");
  femgraph_options() += Str("binary", "femgraph/NumberingStats/Binary", "femgraph/01Measure the numbering/81Files/06Binary", "", "0");
EndIf
If (!StrCmp(femgraph_command, "graph"))
  femgraph_options() += Str("graph", "femgraph/ElementGraph/Graph", "femgraph/07Graphs of the mesh/00Graph", "", "auto");
  femgraph_options() += Str("vertex-table", "femgraph/ElementGraph/VertexTable", "femgraph/07Graphs of the mesh/81Files/01VertexTable", "", "");
  femgraph_options() += Str("output-file", "femgraph/ElementGraph/OutputFile", "femgraph/07Graphs of the mesh/81Files/02OutputFile", "", "");
  femgraph_options() += Str("format", "femgraph/ElementGraph/Format", "femgraph/07Graphs of the mesh/81Files/03Format", "", "auto");
  femgraph_options() += Str("threads", "femgraph/ElementGraph/Threads", "femgraph/07Graphs of the mesh/82More options/04Threads", "", "0");
  femgraph_options() += Str("target", "femgraph/ElementGraph/Target", "femgraph/07Graphs of the mesh/81Files/06Target", "", "none");
  femgraph_options() += Str("element-types", "femgraph/ElementGraph/ElementTypes", "femgraph/07Graphs of the mesh/81Files/07ElementTypes", "", "");
  femgraph_options() += Str("binary", "femgraph/ElementGraph/Binary", "femgraph/07Graphs of the mesh/81Files/08Binary", "", "0");
EndIf
If (!StrCmp(femgraph_command, "renumber"))
  femgraph_options() += Str("objective", "femgraph/Renumber/Objective", "femgraph/00Renumber/00Objective", "", "profile");
  femgraph_options() += Str("effort", "femgraph/Renumber/Effort", "femgraph/00Renumber/01Effort", "", "normal");
  femgraph_options() += Str("method", "femgraph/Renumber/Method", "femgraph/00Renumber/82More options/02Method", "", "auto");
  femgraph_options() += Str("graph", "femgraph/Renumber/Graph", "femgraph/00Renumber/82More options/03Graph", "", "auto");
  femgraph_options() += Str("periodic", "femgraph/Renumber/PeriodicNodes", "femgraph/00Renumber/82More options/04PeriodicNodes", "", "separate");
  femgraph_options() += Str("compare", "femgraph/Renumber/Compare", "femgraph/00Renumber/82More options/05Compare", "", "0");
  femgraph_options() += Str("permutation", "femgraph/Renumber/Permutation", "femgraph/00Renumber/81Files/06Permutation", "", "");
  femgraph_options() += Str("output-file", "femgraph/Renumber/OutputFile", "femgraph/00Renumber/03OutputFile", "", "");
  femgraph_options() += Str("format", "femgraph/Renumber/Format", "femgraph/00Renumber/81Files/08Format", "", "auto");
  femgraph_options() += Str("threads", "femgraph/Renumber/Threads", "femgraph/00Renumber/82More options/09Threads", "", "0");
  femgraph_options() += Str("target", "femgraph/Renumber/Target", "femgraph/00Renumber/02Target", "", "none");
  femgraph_options() += Str("element-types", "femgraph/Renumber/ElementTypes", "femgraph/00Renumber/81Files/12ElementTypes", "", "");
  femgraph_options() += Str("binary", "femgraph/Renumber/Binary", "femgraph/00Renumber/81Files/13Binary", "", "0");
EndIf
If (!StrCmp(femgraph_command, "nullbasis"))
  femgraph_options() += Str("structure", "femgraph/NullBasis/Structure", "femgraph/05Self-stresses (null basis)/00Structure", "", "auto");
  femgraph_options() += Str("groups", "femgraph/NullBasis/Groups", "femgraph/05Self-stresses (null basis)/82More options/01Groups", "", "");
  femgraph_options() += Str("supports", "femgraph/NullBasis/Supports", "femgraph/05Self-stresses (null basis)/01Supports/9Supports", "femgraph/05Self-stresses (null basis)/01Supports/", "");
  femgraph_options() += Str("method", "femgraph/NullBasis/Method", "femgraph/05Self-stresses (null basis)/82More options/03Method", "", "auto");
  femgraph_options() += Str("condition", "femgraph/NullBasis/Condition", "femgraph/05Self-stresses (null basis)/82More options/04Condition", "", "0");
  femgraph_options() += Str("stress", "femgraph/NullBasis/Stress", "femgraph/05Self-stresses (null basis)/02Stress", "", "0");
  femgraph_options() += Str("matrices", "femgraph/NullBasis/Matrices", "femgraph/05Self-stresses (null basis)/81Files/06Matrices", "", "");
  femgraph_options() += Str("tolerance", "femgraph/NullBasis/Tolerance", "femgraph/05Self-stresses (null basis)/82More options/07Tolerance", "", "0");
  femgraph_options() += Str("releases", "femgraph/NullBasis/Releases", "femgraph/05Self-stresses (null basis)/82More options/08Hinges/9Releases", "femgraph/05Self-stresses (null basis)/82More options/08Hinges/", "");
  femgraph_options() += Str("output-file", "femgraph/NullBasis/OutputFile", "femgraph/05Self-stresses (null basis)/81Files/09OutputFile", "", "");
  femgraph_options() += Str("format", "femgraph/NullBasis/Format", "femgraph/05Self-stresses (null basis)/81Files/10Format", "", "auto");
  femgraph_options() += Str("threads", "femgraph/NullBasis/Threads", "femgraph/05Self-stresses (null basis)/82More options/11Threads", "", "0");
  femgraph_options() += Str("target", "femgraph/NullBasis/Target", "femgraph/05Self-stresses (null basis)/81Files/13Target", "", "none");
  femgraph_options() += Str("element-types", "femgraph/NullBasis/ElementTypes", "femgraph/05Self-stresses (null basis)/81Files/14ElementTypes", "", "");
  femgraph_options() += Str("binary", "femgraph/NullBasis/Binary", "femgraph/05Self-stresses (null basis)/81Files/15Binary", "", "0");
EndIf
If (!StrCmp(femgraph_command, "rigidity"))
  femgraph_options() += Str("structure", "femgraph/Rigidity/Structure", "femgraph/04Rigidity and mechanisms/00Structure", "", "auto");
  femgraph_options() += Str("supports", "femgraph/Rigidity/Supports", "femgraph/04Rigidity and mechanisms/01Supports/9Supports", "femgraph/04Rigidity and mechanisms/01Supports/", "");
  femgraph_options() += Str("groups", "femgraph/Rigidity/Groups", "femgraph/04Rigidity and mechanisms/82More options/02Groups", "", "");
  femgraph_options() += Str("expansion", "femgraph/Rigidity/Expansion", "femgraph/04Rigidity and mechanisms/82More options/03Expansion", "", "none");
  femgraph_options() += Str("shown", "femgraph/Rigidity/Shown", "femgraph/04Rigidity and mechanisms/82More options/04Shown", "", "0");
  femgraph_options() += Str("element-table", "femgraph/Rigidity/ElementTable", "femgraph/04Rigidity and mechanisms/81Files/05ElementTable", "", "");
  femgraph_options() += Str("tolerance", "femgraph/Rigidity/Tolerance", "femgraph/04Rigidity and mechanisms/82More options/06Tolerance", "", "0");
  femgraph_options() += Str("releases", "femgraph/Rigidity/Releases", "femgraph/04Rigidity and mechanisms/82More options/07Hinges/9Releases", "femgraph/04Rigidity and mechanisms/82More options/07Hinges/", "");
  femgraph_options() += Str("drawing", "femgraph/Rigidity/Drawing", "femgraph/04Rigidity and mechanisms/82More options/08Drawing", "", "0");
  femgraph_options() += Str("checks", "femgraph/Rigidity/Checks", "femgraph/04Rigidity and mechanisms/82More options/09Checks", "", "0");
  femgraph_options() += Str("bracing", "femgraph/Rigidity/Bracing", "femgraph/04Rigidity and mechanisms/82More options/10Bracing", "", "0");
  femgraph_options() += Str("connectivity", "femgraph/Rigidity/Connectivity", "femgraph/04Rigidity and mechanisms/82More options/11Connectivity", "", "0");
  femgraph_options() += Str("identify", "femgraph/Rigidity/Identify", "femgraph/04Rigidity and mechanisms/82More options/12Identify", "", "0");
  femgraph_options() += Str("output-file", "femgraph/Rigidity/OutputFile", "femgraph/04Rigidity and mechanisms/81Files/13OutputFile", "", "");
  femgraph_options() += Str("format", "femgraph/Rigidity/Format", "femgraph/04Rigidity and mechanisms/81Files/14Format", "", "auto");
  femgraph_options() += Str("threads", "femgraph/Rigidity/Threads", "femgraph/04Rigidity and mechanisms/82More options/15Threads", "", "0");
  femgraph_options() += Str("target", "femgraph/Rigidity/Target", "femgraph/04Rigidity and mechanisms/81Files/17Target", "", "none");
  femgraph_options() += Str("element-types", "femgraph/Rigidity/ElementTypes", "femgraph/04Rigidity and mechanisms/81Files/18ElementTypes", "", "");
  femgraph_options() += Str("binary", "femgraph/Rigidity/Binary", "femgraph/04Rigidity and mechanisms/81Files/19Binary", "", "0");
EndIf
If (!StrCmp(femgraph_command, "cycles"))
  femgraph_options() += Str("objective", "femgraph/CycleBasis/Objective", "femgraph/06Cycles and cutsets/00Objective", "", "auto");
  femgraph_options() += Str("method", "femgraph/CycleBasis/Method", "femgraph/06Cycles and cutsets/82More options/01Method", "", "auto");
  femgraph_options() += Str("exchanges", "femgraph/CycleBasis/Exchanges", "femgraph/06Cycles and cutsets/82More options/02Exchanges", "", "auto");
  femgraph_options() += Str("ordering", "femgraph/CycleBasis/Ordering", "femgraph/06Cycles and cutsets/82More options/03Ordering", "", "auto");
  femgraph_options() += Str("distance", "femgraph/CycleBasis/Distance", "femgraph/06Cycles and cutsets/82More options/04Distance", "", "mean");
  femgraph_options() += Str("cutsets", "femgraph/CycleBasis/Cutsets", "femgraph/06Cycles and cutsets/01Cutsets", "", "0");
  femgraph_options() += Str("groups", "femgraph/CycleBasis/Groups", "femgraph/06Cycles and cutsets/82More options/06Groups", "", "");
  femgraph_options() += Str("supports", "femgraph/CycleBasis/Supports", "femgraph/06Cycles and cutsets/02Supports/9Supports", "femgraph/06Cycles and cutsets/02Supports/", "");
  femgraph_options() += Str("weights", "femgraph/CycleBasis/Weights", "femgraph/06Cycles and cutsets/82More options/08Weights", "", "");
  femgraph_options() += Str("materials", "femgraph/CycleBasis/Materials", "femgraph/06Cycles and cutsets/82More options/09Materials/9Materials", "femgraph/06Cycles and cutsets/82More options/09Materials/", "");
  femgraph_options() += Str("structure", "femgraph/CycleBasis/Structure", "femgraph/06Cycles and cutsets/82More options/10Structure", "", "auto");
  femgraph_options() += Str("list-file", "femgraph/CycleBasis/ListFile", "femgraph/06Cycles and cutsets/81Files/11ListFile", "", "");
  femgraph_options() += Str("matrices", "femgraph/CycleBasis/Matrices", "femgraph/06Cycles and cutsets/81Files/12Matrices", "", "");
  femgraph_options() += Str("output-file", "femgraph/CycleBasis/OutputFile", "femgraph/06Cycles and cutsets/81Files/13OutputFile", "", "");
  femgraph_options() += Str("format", "femgraph/CycleBasis/Format", "femgraph/06Cycles and cutsets/81Files/14Format", "", "auto");
  femgraph_options() += Str("threads", "femgraph/CycleBasis/Threads", "femgraph/06Cycles and cutsets/82More options/15Threads", "", "0");
  femgraph_options() += Str("target", "femgraph/CycleBasis/Target", "femgraph/06Cycles and cutsets/81Files/17Target", "", "none");
  femgraph_options() += Str("element-types", "femgraph/CycleBasis/ElementTypes", "femgraph/06Cycles and cutsets/81Files/18ElementTypes", "", "");
  femgraph_options() += Str("binary", "femgraph/CycleBasis/Binary", "femgraph/06Cycles and cutsets/81Files/19Binary", "", "0");
EndIf
If (!StrCmp(femgraph_command, "solve"))
  femgraph_options() += Str("structure", "femgraph/LinearAnalysis/Structure", "femgraph/03Linear analysis/00Structure", "", "auto");
  femgraph_options() += Str("groups", "femgraph/LinearAnalysis/Groups", "femgraph/03Linear analysis/82More options/01Groups", "", "");
  femgraph_options() += Str("materials", "femgraph/LinearAnalysis/Materials", "femgraph/03Linear analysis/01Materials/9Materials", "femgraph/03Linear analysis/01Materials/", "");
  femgraph_options() += Str("supports", "femgraph/LinearAnalysis/Supports", "femgraph/03Linear analysis/02Supports/9Supports", "femgraph/03Linear analysis/02Supports/", "");
  femgraph_options() += Str("loads", "femgraph/LinearAnalysis/Loads", "femgraph/03Linear analysis/03Loads/9Loads", "femgraph/03Linear analysis/03Loads/", "");
  femgraph_options() += Str("method", "femgraph/LinearAnalysis/Method", "femgraph/03Linear analysis/82More options/05Method", "", "displacement");
  femgraph_options() += Str("dissection", "femgraph/LinearAnalysis/Dissection", "femgraph/03Linear analysis/82More options/06Dissection", "", "");
  femgraph_options() += Str("modes", "femgraph/LinearAnalysis/Modes", "femgraph/03Linear analysis/05Modes", "", "0");
  femgraph_options() += Str("parts", "femgraph/LinearAnalysis/Parts", "femgraph/03Linear analysis/82More options/08Parts", "", "0");
  femgraph_options() += Str("node-table", "femgraph/LinearAnalysis/NodeTable", "femgraph/03Linear analysis/81Files/09NodeTable", "", "");
  femgraph_options() += Str("member-table", "femgraph/LinearAnalysis/MemberTable", "femgraph/03Linear analysis/81Files/10MemberTable", "", "");
  femgraph_options() += Str("matrices", "femgraph/LinearAnalysis/Matrices", "femgraph/03Linear analysis/81Files/11Matrices", "", "");
  femgraph_options() += Str("formulation", "femgraph/LinearAnalysis/Formulation", "femgraph/03Linear analysis/82More options/12Formulation", "", "isoparametric");
  femgraph_options() += Str("model", "femgraph/LinearAnalysis/Model", "femgraph/03Linear analysis/04Model", "", "");
  femgraph_options() += Str("releases", "femgraph/LinearAnalysis/Releases", "femgraph/03Linear analysis/82More options/14Hinges/9Releases", "femgraph/03Linear analysis/82More options/14Hinges/", "");
  femgraph_options() += Str("springs", "femgraph/LinearAnalysis/Springs", "femgraph/03Linear analysis/82More options/15Springs/9Springs", "femgraph/03Linear analysis/82More options/15Springs/", "");
  femgraph_options() += Str("masses", "femgraph/LinearAnalysis/Masses", "femgraph/03Linear analysis/82More options/16Masses/9Masses", "femgraph/03Linear analysis/82More options/16Masses/", "");
  femgraph_options() += Str("combinations", "femgraph/LinearAnalysis/Combinations", "femgraph/03Linear analysis/82More options/17Combinations", "", "");
  femgraph_options() += Str("changes", "femgraph/LinearAnalysis/Changes", "femgraph/03Linear analysis/82More options/18Changes", "", "");
  femgraph_options() += Str("stations", "femgraph/LinearAnalysis/Stations", "femgraph/03Linear analysis/82More options/19Stations", "", "0");
  femgraph_options() += Str("redundancy-table", "femgraph/LinearAnalysis/RedundancyTable", "femgraph/03Linear analysis/81Files/20RedundancyTable", "", "");
  femgraph_options() += Str("ranking-table", "femgraph/LinearAnalysis/RankingTable", "femgraph/03Linear analysis/81Files/21RankingTable", "", "");
  femgraph_options() += Str("tolerance", "femgraph/LinearAnalysis/Tolerance", "femgraph/03Linear analysis/82More options/22Tolerance", "", "0");
  femgraph_options() += Str("engine", "femgraph/LinearAnalysis/Engine", "femgraph/03Linear analysis/82More options/23Engine", "", "cholmod");
  femgraph_options() += Str("solver", "femgraph/LinearAnalysis/Solver", "femgraph/03Linear analysis/82More options/24Solver", "", "auto");
  femgraph_options() += Str("petsc-options", "femgraph/LinearAnalysis/PetscOptions", "femgraph/03Linear analysis/82More options/25PetscOptions", "", "");
  femgraph_options() += Str("partitioner", "femgraph/LinearAnalysis/Partitioner", "femgraph/03Linear analysis/82More options/26Partitioner", "", "auto");
  femgraph_options() += Str("condense", "femgraph/LinearAnalysis/Condense", "femgraph/03Linear analysis/82More options/27Condense", "", "");
  femgraph_options() += Str("part-modes", "femgraph/LinearAnalysis/PartModes", "femgraph/03Linear analysis/82More options/28PartModes", "", "0");
  femgraph_options() += Str("output-file", "femgraph/LinearAnalysis/OutputFile", "femgraph/03Linear analysis/81Files/29OutputFile", "", "");
  femgraph_options() += Str("format", "femgraph/LinearAnalysis/Format", "femgraph/03Linear analysis/81Files/30Format", "", "auto");
  femgraph_options() += Str("threads", "femgraph/LinearAnalysis/Threads", "femgraph/03Linear analysis/82More options/31Threads", "", "0");
  femgraph_options() += Str("target", "femgraph/LinearAnalysis/Target", "femgraph/03Linear analysis/81Files/33Target", "", "none");
  femgraph_options() += Str("element-types", "femgraph/LinearAnalysis/ElementTypes", "femgraph/03Linear analysis/81Files/34ElementTypes", "", "");
  femgraph_options() += Str("binary", "femgraph/LinearAnalysis/Binary", "femgraph/03Linear analysis/81Files/35Binary", "", "0");
EndIf
If (!StrCmp(femgraph_command, "decompose"))
  femgraph_options() += Str("parts", "femgraph/Decompose/Parts", "femgraph/02Split into parts/00Parts", "", "2");
  femgraph_options() += Str("method", "femgraph/Decompose/Method", "femgraph/02Split into parts/82More options/01Method", "", "auto");
  femgraph_options() += Str("graph", "femgraph/Decompose/Graph", "femgraph/02Split into parts/82More options/02Graph", "", "auto");
  femgraph_options() += Str("balance", "femgraph/Decompose/Balance", "femgraph/02Split into parts/01Balance", "", "elements");
  femgraph_options() += Str("objective", "femgraph/Decompose/Objective", "femgraph/02Split into parts/82More options/04Objective", "", "none");
  femgraph_options() += Str("assignment", "femgraph/Decompose/Assignment", "femgraph/02Split into parts/81Files/05Assignment", "", "");
  femgraph_options() += Str("weights", "femgraph/Decompose/Weights", "femgraph/02Split into parts/82More options/06Weights", "", "");
  femgraph_options() += Str("output-file", "femgraph/Decompose/OutputFile", "femgraph/02Split into parts/02OutputFile", "", "");
  femgraph_options() += Str("format", "femgraph/Decompose/Format", "femgraph/02Split into parts/81Files/08Format", "", "auto");
  femgraph_options() += Str("threads", "femgraph/Decompose/Threads", "femgraph/02Split into parts/82More options/09Threads", "", "0");
  femgraph_options() += Str("target", "femgraph/Decompose/Target", "femgraph/02Split into parts/81Files/11Target", "", "none");
  femgraph_options() += Str("element-types", "femgraph/Decompose/ElementTypes", "femgraph/02Split into parts/81Files/12ElementTypes", "", "");
  femgraph_options() += Str("binary", "femgraph/Decompose/Binary", "femgraph/02Split into parts/81Files/13Binary", "", "0");
  femgraph_options() += Str("ghosts", "femgraph/Decompose/Ghosts", "femgraph/02Split into parts/81Files/14Ghosts", "", "0");
  femgraph_options() += Str("split-files", "femgraph/Decompose/SplitFiles", "femgraph/02Split into parts/81Files/15SplitFiles", "", "0");
EndIf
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
femgraph_field = DefineString["", Name StrCat("femgraph/05Self-stresses (null basis)/01Supports/", femgraph_row~{femgraph_k}),
  Label Str(femgraph_label), Closed 1, AutoCheck 0, NeverChanged 1,
  Choices {"fixed", "pinned", "x", "y", "z", "x y", "x z", "y z", "sliding"}];
femgraph_field = DefineString["", Name StrCat("femgraph/05Self-stresses (null basis)/82More options/08Hinges/", femgraph_row~{femgraph_k}),
  Label Str(femgraph_label), Closed 1, AutoCheck 0, NeverChanged 1,
  Choices {"pinned", "rx", "ry", "rz"}];
femgraph_field = DefineString["", Name StrCat("femgraph/04Rigidity and mechanisms/01Supports/", femgraph_row~{femgraph_k}),
  Label Str(femgraph_label), Closed 1, AutoCheck 0, NeverChanged 1,
  Choices {"fixed", "pinned", "x", "y", "z", "x y", "x z", "y z", "sliding"}];
femgraph_field = DefineString["", Name StrCat("femgraph/04Rigidity and mechanisms/82More options/07Hinges/", femgraph_row~{femgraph_k}),
  Label Str(femgraph_label), Closed 1, AutoCheck 0, NeverChanged 1,
  Choices {"pinned", "rx", "ry", "rz"}];
femgraph_field = DefineString["", Name StrCat("femgraph/06Cycles and cutsets/02Supports/", femgraph_row~{femgraph_k}),
  Label Str(femgraph_label), Closed 1, AutoCheck 0, NeverChanged 1,
  Choices {"fixed", "pinned", "x", "y", "z", "x y", "x z", "y z", "sliding"}];
femgraph_field = DefineString["", Name StrCat("femgraph/06Cycles and cutsets/82More options/09Materials/", femgraph_row~{femgraph_k}),
  Label Str(femgraph_label), Closed 1, AutoCheck 0, NeverChanged 1,
  Choices {"E=210e9 nu=0.3 rho=7850", "E=210e3 nu=0.3 rho=7.85e-9", "E=210e9 nu=0.3 thickness=0.01", "E=210e9 A=1e-3", "E=210e9 A=1e-2 I=1e-4", "E=210e9 nu=0.3 A=1e-2 Iy=1e-4 Iz=1e-4 J=1e-6"}];
femgraph_field = DefineString["", Name StrCat("femgraph/03Linear analysis/01Materials/", femgraph_row~{femgraph_k}),
  Label Str(femgraph_label), Closed 1, AutoCheck 0, NeverChanged 1,
  Choices {"E=210e9 nu=0.3 rho=7850", "E=210e3 nu=0.3 rho=7.85e-9", "E=210e9 nu=0.3 thickness=0.01", "E=210e9 A=1e-3", "E=210e9 A=1e-2 I=1e-4", "E=210e9 nu=0.3 A=1e-2 Iy=1e-4 Iz=1e-4 J=1e-6"}];
femgraph_field = DefineString["", Name StrCat("femgraph/03Linear analysis/02Supports/", femgraph_row~{femgraph_k}),
  Label Str(femgraph_label), Closed 1, AutoCheck 0, NeverChanged 1,
  Choices {"fixed", "pinned", "x", "y", "z", "x y", "x z", "y z", "sliding"}];
femgraph_field = DefineString["", Name StrCat("femgraph/03Linear analysis/03Loads/", femgraph_row~{femgraph_k}),
  Label Str(femgraph_label), Closed 1, AutoCheck 0, NeverChanged 1,
  Choices {"fx=1000", "fy=-1000", "fz=-1000", "mz=1000", "pressure=1", "gy=-9.81", "gz=-9.81", "dT=20"}];
femgraph_field = DefineString["", Name StrCat("femgraph/03Linear analysis/82More options/14Hinges/", femgraph_row~{femgraph_k}),
  Label Str(femgraph_label), Closed 1, AutoCheck 0, NeverChanged 1,
  Choices {"pinned", "rx", "ry", "rz"}];
femgraph_field = DefineString["", Name StrCat("femgraph/03Linear analysis/82More options/15Springs/", femgraph_row~{femgraph_k}),
  Label Str(femgraph_label), Closed 1, AutoCheck 0, NeverChanged 1,
  Choices {"kx=1000", "ky=1000", "kz=1000", "krz=1000"}];
femgraph_field = DefineString["", Name StrCat("femgraph/03Linear analysis/82More options/16Masses/", femgraph_row~{femgraph_k}),
  Label Str(femgraph_label), Closed 1, AutoCheck 0, NeverChanged 1,
  Choices {"m=1000"}];
EndFor

// ---- What a button does ----
If (StrLen(femgraph_command) && !GetNumber("femgraph/Running", 0))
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
// Scales and moves the model into the band between the plots and the colour scale. If there are no
// plots, a zoom of the user's stays. Heights are in pixels.
femgraph_top = 55;
femgraph_bottom = 95;
For femgraph_k In {0 : PostProcessing.NbViews - 1}
  If (View[femgraph_k].Visible && View[femgraph_k].Type != 1 && !View[femgraph_k].AutoPosition)
    femgraph_top = Max(femgraph_top, View[femgraph_k].PositionY + View[femgraph_k].Height + 22);
  EndIf
EndFor
femgraph_d() = {General.MaxX - General.MinX, General.MaxY - General.MinY, General.MaxZ - General.MinZ};
femgraph_size = Hypot(Hypot(femgraph_d(0), femgraph_d(1)), femgraph_d(2));
femgraph_width = General.GraphicsWidth - General.MenuWidth * !General.DetachedMenu;
femgraph_free = General.GraphicsHeight - femgraph_top - femgraph_bottom;
If (femgraph_size > 0 && femgraph_free > 0 && (femgraph_top > 100 || General.ScaleX == 1 ||
    General.ScaleX == GetNumber("femgraph/Display/Fitted", 1)))
  // The length of a pixel at the scale 1. Gmsh pads a box that is flat in x or y.
  femgraph_x = (femgraph_d(0) < 1e-6 * femgraph_size) ? 2 * femgraph_size : femgraph_d(0);
  femgraph_y = (femgraph_d(1) < 1e-6 * femgraph_size) ? 2 * femgraph_size : femgraph_d(1);
  femgraph_pixel = (1 + 2 * General.DisplayBorderFactor) *
    Max(femgraph_x / femgraph_width, femgraph_y / General.GraphicsHeight);
  // The extents of the rotated box.
  femgraph_a = General.TrackballQuaternion0;
  femgraph_b = General.TrackballQuaternion1;
  femgraph_c = General.TrackballQuaternion2;
  femgraph_w = General.TrackballQuaternion3;
  femgraph_x = 2 * (Abs(0.5 - femgraph_b^2 - femgraph_c^2) * femgraph_d(0) +
    Abs(femgraph_a * femgraph_b + femgraph_c * femgraph_w) * femgraph_d(1) +
    Abs(femgraph_c * femgraph_a - femgraph_b * femgraph_w) * femgraph_d(2));
  femgraph_y = 2 * (Abs(femgraph_a * femgraph_b - femgraph_c * femgraph_w) * femgraph_d(0) +
    Abs(0.5 - femgraph_c^2 - femgraph_a^2) * femgraph_d(1) +
    Abs(femgraph_b * femgraph_c + femgraph_a * femgraph_w) * femgraph_d(2));
  // A displaced shape reaches beyond the box.
  femgraph_spare = 0.1 * femgraph_size;
  General.ScaleX = femgraph_pixel * Min(0.85 * femgraph_width / (femgraph_x + femgraph_spare),
                                        femgraph_free / (femgraph_y + femgraph_spare));
  General.ScaleY = General.ScaleX;
  General.ScaleZ = General.ScaleX;
  General.TranslationX = 0;
  General.TranslationY = (femgraph_bottom - femgraph_top) / 2 * femgraph_pixel / General.ScaleX;
  femgraph_noted = DefineNumber[General.ScaleX, Name "femgraph/Display/Fitted", ReadOnly 1, Visible 0,
                                NeverChanged 1];
EndIf
EndIf
femgraph_command = "";

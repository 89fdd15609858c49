// femgraph's menu for a Gmsh that cannot load the plugins, such as the official binaries.
// Open a model, then merge this file. A button calls the femgraph program, which must be on
// the PATH. Unless OutputFile is set, it then opens a new mesh as a new model, or views on this
// one. The report goes to the terminal and to ~/.cache/femgraph/report.txt.
// Written from the commands' declarations by `femgraph describe menu`.
femgraph_begin = Str(
  'femgraph_folder = StrCat(GetEnv("HOME"), "/.cache/femgraph/");',
  'femgraph_arguments = StrCat(femgraph_folder, "arguments");',
  'SystemCall "mkdir -p ~/.cache/femgraph && cd ~/.cache/femgraph && rm -f result.* done";',
  'Save StrCat(femgraph_folder, "mesh.msh");',
  'Printf(StrCat(femgraph_folder, "mesh.msh")) > femgraph_arguments;');
femgraph_end = Str(
  'SystemCall "cat ~/.cache/femgraph/report.txt";',
  'If (!FileExists(StrCat(femgraph_folder, "done")))',
  '  Error("femgraph failed: see the terminal, or ~/.cache/femgraph/report.txt");',
  'ElseIf (FileExists(StrCat(femgraph_folder, "result.msh")))',
  '  NewModel;',
  '  Merge StrCat(femgraph_folder, "result.msh");',
  'ElseIf (FileExists(StrCat(femgraph_folder, "result.pos")))',
  '  Merge StrCat(femgraph_folder, "result.pos");',
  'EndIf');

// Measure a numbering: bandwidth, profile, frontwidth and fill
femgraph_field = DefineString["", Name "femgraph/NumberingStats/OutputFile", AutoCheck 0, NeverChanged 1,
  Help "The file to write"];
femgraph_field = DefineString["auto", Name "femgraph/NumberingStats/Format", AutoCheck 0, NeverChanged 1,
  Help "Its format; auto goes by the extension",
  Choices {"auto", "msh", "msh1", "msh2", "msh22", "msh3", "msh4", "msh40", "msh41", "inp", "vtk", "mesh", "unv", "bdf", "su2", "key", "med", "cgns", "neu", "diff", "ir3", "mail", "celum", "dat", "m", "p3d", "stl", "ply2", "wrl", "x3d", "pos", "mtx"}];
femgraph_field = DefineString["0", Name "femgraph/NumberingStats/Threads", AutoCheck 0, NeverChanged 1,
  Help "How many threads to use; 0 uses all"];
femgraph_field = DefineString[Str(femgraph_begin,
  'Printf(StrCat("--output-file=", GetString("femgraph/NumberingStats/OutputFile"))) >> femgraph_arguments;',
  'Printf(StrCat("--format=", GetString("femgraph/NumberingStats/Format"))) >> femgraph_arguments;',
  'Printf(StrCat("--threads=", GetString("femgraph/NumberingStats/Threads"))) >> femgraph_arguments;',
  'If (!StrLen(GetString("femgraph/NumberingStats/OutputFile")))',
  '  Printf(StrCat("--output-file=", femgraph_folder, "result.pos")) >> femgraph_arguments;',
  'EndIf',
  'SystemCall "femgraph stats @/dev/stdin < ~/.cache/femgraph/arguments > ~/.cache/femgraph/report.txt 2>&1 && touch ~/.cache/femgraph/done";',
  femgraph_end),
  Name "femgraph/NumberingStats/0Run", Label "Run NumberingStats", Macro "GmshParseString", AutoCheck 0, NeverChanged 1,
  Help "Measure a numbering: bandwidth, profile, frontwidth and fill"];

// Build one of the ten graphs of a mesh
femgraph_field = DefineString["auto", Name "femgraph/ElementGraph/Graph", AutoCheck 0, NeverChanged 1,
  Help "The graph to build; auto is the clique graph",
  Choices {"auto", "clique", "skeleton", "star", "wheel", "partially-triangulated", "triangulated", "associate", "incidence", "representative", "complete-representative"}];
femgraph_field = DefineString["", Name "femgraph/ElementGraph/VertexTable", AutoCheck 0, NeverChanged 1,
  Help "A file for the node or element that each vertex stands for"];
femgraph_field = DefineString["", Name "femgraph/ElementGraph/OutputFile", AutoCheck 0, NeverChanged 1,
  Help "The file to write"];
femgraph_field = DefineString["auto", Name "femgraph/ElementGraph/Format", AutoCheck 0, NeverChanged 1,
  Help "Its format; auto goes by the extension",
  Choices {"auto", "msh", "msh1", "msh2", "msh22", "msh3", "msh4", "msh40", "msh41", "inp", "vtk", "mesh", "unv", "bdf", "su2", "key", "med", "cgns", "neu", "diff", "ir3", "mail", "celum", "dat", "m", "p3d", "stl", "ply2", "wrl", "x3d", "pos", "mtx"}];
femgraph_field = DefineString["0", Name "femgraph/ElementGraph/Threads", AutoCheck 0, NeverChanged 1,
  Help "How many threads to use; 0 uses all"];
femgraph_field = DefineString[Str(femgraph_begin,
  'Printf(StrCat("--graph=", GetString("femgraph/ElementGraph/Graph"))) >> femgraph_arguments;',
  'Printf(StrCat("--vertex-table=", GetString("femgraph/ElementGraph/VertexTable"))) >> femgraph_arguments;',
  'Printf(StrCat("--output-file=", GetString("femgraph/ElementGraph/OutputFile"))) >> femgraph_arguments;',
  'Printf(StrCat("--format=", GetString("femgraph/ElementGraph/Format"))) >> femgraph_arguments;',
  'Printf(StrCat("--threads=", GetString("femgraph/ElementGraph/Threads"))) >> femgraph_arguments;',
  'If (!StrLen(GetString("femgraph/ElementGraph/OutputFile")))',
  '  Printf(StrCat("--output-file=", femgraph_folder, "result.pos")) >> femgraph_arguments;',
  'EndIf',
  'SystemCall "femgraph graph @/dev/stdin < ~/.cache/femgraph/arguments > ~/.cache/femgraph/report.txt 2>&1 && touch ~/.cache/femgraph/done";',
  femgraph_end),
  Name "femgraph/ElementGraph/0Run", Label "Run ElementGraph", Macro "GmshParseString", AutoCheck 0, NeverChanged 1,
  Help "Build one of the ten graphs of a mesh"];

// Renumber nodes and elements for a faster direct solver
femgraph_field = DefineString["profile", Name "femgraph/Renumber/Objective", AutoCheck 0, NeverChanged 1,
  Help "What to make small: for a skyline, band, frontal or sparse Cholesky solver",
  Choices {"profile", "bandwidth", "frontwidth", "fill"}];
femgraph_field = DefineString["normal", Name "femgraph/Renumber/Effort", AutoCheck 0, NeverChanged 1,
  Help "How much work the method auto does",
  Choices {"normal", "fast", "best"}];
femgraph_field = DefineString["auto", Name "femgraph/Renumber/Method", AutoCheck 0, NeverChanged 1,
  Help "How to order; auto searches, and is never worse than the input",
  Choices {"auto", "rcm", "transversal-a", "transversal-b", "transversal-c", "eigenvector", "king", "sloan", "heeled", "fiedler", "ritz", "metis", "amd"}];
femgraph_field = DefineString["auto", Name "femgraph/Renumber/Graph", AutoCheck 0, NeverChanged 1,
  Help "The graph of the mesh that guides the ordering",
  Choices {"auto", "clique", "skeleton", "star", "wheel", "partially-triangulated", "triangulated", "associate", "incidence", "representative", "complete-representative"}];
femgraph_field = DefineString["separate", Name "femgraph/Renumber/PeriodicNodes", AutoCheck 0, NeverChanged 1,
  Help "Whether the solver keeps periodic nodes separate, or merges them into one unknown",
  Choices {"separate", "merge"}];
femgraph_field = DefineString["0", Name "femgraph/Renumber/Compare", AutoCheck 0, NeverChanged 1,
  Help "Also report the figures and the time of every graph with every method",
  Choices {"0", "1"}];
femgraph_field = DefineString["", Name "femgraph/Renumber/Permutation", AutoCheck 0, NeverChanged 1,
  Help "A file for the old and new tag of each node and element"];
femgraph_field = DefineString["", Name "femgraph/Renumber/OutputFile", AutoCheck 0, NeverChanged 1,
  Help "The file to write"];
femgraph_field = DefineString["auto", Name "femgraph/Renumber/Format", AutoCheck 0, NeverChanged 1,
  Help "Its format; auto goes by the extension",
  Choices {"auto", "msh", "msh1", "msh2", "msh22", "msh3", "msh4", "msh40", "msh41", "inp", "vtk", "mesh", "unv", "bdf", "su2", "key", "med", "cgns", "neu", "diff", "ir3", "mail", "celum", "dat", "m", "p3d", "stl", "ply2", "wrl", "x3d", "pos", "mtx"}];
femgraph_field = DefineString["0", Name "femgraph/Renumber/Threads", AutoCheck 0, NeverChanged 1,
  Help "How many threads to use; 0 uses all"];
femgraph_field = DefineString[Str(femgraph_begin,
  'Printf(StrCat("--objective=", GetString("femgraph/Renumber/Objective"))) >> femgraph_arguments;',
  'Printf(StrCat("--effort=", GetString("femgraph/Renumber/Effort"))) >> femgraph_arguments;',
  'Printf(StrCat("--method=", GetString("femgraph/Renumber/Method"))) >> femgraph_arguments;',
  'Printf(StrCat("--graph=", GetString("femgraph/Renumber/Graph"))) >> femgraph_arguments;',
  'Printf(StrCat("--periodic=", GetString("femgraph/Renumber/PeriodicNodes"))) >> femgraph_arguments;',
  'Printf(StrCat("--compare=", GetString("femgraph/Renumber/Compare"))) >> femgraph_arguments;',
  'Printf(StrCat("--permutation=", GetString("femgraph/Renumber/Permutation"))) >> femgraph_arguments;',
  'Printf(StrCat("--output-file=", GetString("femgraph/Renumber/OutputFile"))) >> femgraph_arguments;',
  'Printf(StrCat("--format=", GetString("femgraph/Renumber/Format"))) >> femgraph_arguments;',
  'Printf(StrCat("--threads=", GetString("femgraph/Renumber/Threads"))) >> femgraph_arguments;',
  'If (!StrLen(GetString("femgraph/Renumber/OutputFile")))',
  '  Printf(StrCat("--output-file=", femgraph_folder, "result.msh")) >> femgraph_arguments;',
  'EndIf',
  'SystemCall "femgraph renumber @/dev/stdin < ~/.cache/femgraph/arguments > ~/.cache/femgraph/report.txt 2>&1 && touch ~/.cache/femgraph/done";',
  femgraph_end),
  Name "femgraph/Renumber/0Run", Label "Run Renumber", Macro "GmshParseString", AutoCheck 0, NeverChanged 1,
  Help "Renumber nodes and elements for a faster direct solver"];

// Find a sparse basis of a structure's self-stresses
femgraph_field = DefineString["auto", Name "femgraph/NullBasis/Structure", AutoCheck 0, NeverChanged 1,
  Help "The kind of structure; auto goes by the top-dimension elements",
  Choices {"auto", "solid", "plane-stress", "plane-strain", "truss", "frame"}];
femgraph_field = DefineString["", Name "femgraph/NullBasis/Groups", AutoCheck 0, NeverChanged 1,
  Help "The physical groups that make the structure, as in 'deck; piers'"];
femgraph_field = DefineString["", Name "femgraph/NullBasis/Supports", AutoCheck 0, NeverChanged 1,
  Help "What is held, as in 'wall: x y z; roller: z'"];
femgraph_field = DefineString["auto", Name "femgraph/NullBasis/Method", AutoCheck 0, NeverChanged 1,
  Help "auto works from the topology; the others are slow algebraic baselines",
  Choices {"auto", "lu", "qr", "turnback"}];
femgraph_field = DefineString["0", Name "femgraph/NullBasis/Condition", AutoCheck 0, NeverChanged 1,
  Help "Estimate the condition of B1'B1, which takes a factorisation",
  Choices {"0", "1"}];
femgraph_field = DefineString["0", Name "femgraph/NullBasis/Stress", AutoCheck 0, NeverChanged 1,
  Help "The column of B1 to show as a view, from 1; 0 is the longest"];
femgraph_field = DefineString["", Name "femgraph/NullBasis/Matrices", AutoCheck 0, NeverChanged 1,
  Help "A folder for A.mtx, B1.mtx and the tables of their rows and columns"];
femgraph_field = DefineString["", Name "femgraph/NullBasis/OutputFile", AutoCheck 0, NeverChanged 1,
  Help "The file to write"];
femgraph_field = DefineString["auto", Name "femgraph/NullBasis/Format", AutoCheck 0, NeverChanged 1,
  Help "Its format; auto goes by the extension",
  Choices {"auto", "msh", "msh1", "msh2", "msh22", "msh3", "msh4", "msh40", "msh41", "inp", "vtk", "mesh", "unv", "bdf", "su2", "key", "med", "cgns", "neu", "diff", "ir3", "mail", "celum", "dat", "m", "p3d", "stl", "ply2", "wrl", "x3d", "pos", "mtx"}];
femgraph_field = DefineString["0", Name "femgraph/NullBasis/Threads", AutoCheck 0, NeverChanged 1,
  Help "How many threads to use; 0 uses all"];
femgraph_field = DefineString[Str(femgraph_begin,
  'Printf(StrCat("--structure=", GetString("femgraph/NullBasis/Structure"))) >> femgraph_arguments;',
  'Printf(StrCat("--groups=", GetString("femgraph/NullBasis/Groups"))) >> femgraph_arguments;',
  'Printf(StrCat("--supports=", GetString("femgraph/NullBasis/Supports"))) >> femgraph_arguments;',
  'Printf(StrCat("--method=", GetString("femgraph/NullBasis/Method"))) >> femgraph_arguments;',
  'Printf(StrCat("--condition=", GetString("femgraph/NullBasis/Condition"))) >> femgraph_arguments;',
  'Printf(StrCat("--stress=", GetString("femgraph/NullBasis/Stress"))) >> femgraph_arguments;',
  'Printf(StrCat("--matrices=", GetString("femgraph/NullBasis/Matrices"))) >> femgraph_arguments;',
  'Printf(StrCat("--output-file=", GetString("femgraph/NullBasis/OutputFile"))) >> femgraph_arguments;',
  'Printf(StrCat("--format=", GetString("femgraph/NullBasis/Format"))) >> femgraph_arguments;',
  'Printf(StrCat("--threads=", GetString("femgraph/NullBasis/Threads"))) >> femgraph_arguments;',
  'If (!StrLen(GetString("femgraph/NullBasis/OutputFile")))',
  '  Printf(StrCat("--output-file=", femgraph_folder, "result.pos")) >> femgraph_arguments;',
  'EndIf',
  'SystemCall "femgraph nullbasis @/dev/stdin < ~/.cache/femgraph/arguments > ~/.cache/femgraph/report.txt 2>&1 && touch ~/.cache/femgraph/done";',
  femgraph_end),
  Name "femgraph/NullBasis/0Run", Label "Run NullBasis", Macro "GmshParseString", AutoCheck 0, NeverChanged 1,
  Help "Find a sparse basis of a structure's self-stresses"];

// Find the indeterminacy and the mechanisms of a structure
femgraph_field = DefineString["auto", Name "femgraph/Rigidity/Structure", AutoCheck 0, NeverChanged 1,
  Help "What the mesh stands for; auto goes by its elements, and lines are a frame",
  Choices {"auto", "solid", "plane-stress", "plane-strain", "truss", "frame"}];
femgraph_field = DefineString["", Name "femgraph/Rigidity/Supports", AutoCheck 0, NeverChanged 1,
  Help "Held directions by physical group, as in 'pin: x y; roller: y'"];
femgraph_field = DefineString["", Name "femgraph/Rigidity/Groups", AutoCheck 0, NeverChanged 1,
  Help "The physical groups that make the structure; by default the top-dimension elements"];
femgraph_field = DefineString["none", Name "femgraph/Rigidity/Expansion", AutoCheck 0, NeverChanged 1,
  Help "Show what each part and each interface adds to the indeterminacy",
  Choices {"none", "group", "entity"}];
femgraph_field = DefineString["0", Name "femgraph/Rigidity/Shown", AutoCheck 0, NeverChanged 1,
  Help "The most mechanisms to name and draw; 0 is 50, or fewer on a large mesh"];
femgraph_field = DefineString["", Name "femgraph/Rigidity/ElementTable", AutoCheck 0, NeverChanged 1,
  Help "A file for the rigid cluster of each element, and whether it is critical"];
femgraph_field = DefineString["", Name "femgraph/Rigidity/OutputFile", AutoCheck 0, NeverChanged 1,
  Help "The file to write"];
femgraph_field = DefineString["auto", Name "femgraph/Rigidity/Format", AutoCheck 0, NeverChanged 1,
  Help "Its format; auto goes by the extension",
  Choices {"auto", "msh", "msh1", "msh2", "msh22", "msh3", "msh4", "msh40", "msh41", "inp", "vtk", "mesh", "unv", "bdf", "su2", "key", "med", "cgns", "neu", "diff", "ir3", "mail", "celum", "dat", "m", "p3d", "stl", "ply2", "wrl", "x3d", "pos", "mtx"}];
femgraph_field = DefineString["0", Name "femgraph/Rigidity/Threads", AutoCheck 0, NeverChanged 1,
  Help "How many threads to use; 0 uses all"];
femgraph_field = DefineString[Str(femgraph_begin,
  'Printf(StrCat("--structure=", GetString("femgraph/Rigidity/Structure"))) >> femgraph_arguments;',
  'Printf(StrCat("--supports=", GetString("femgraph/Rigidity/Supports"))) >> femgraph_arguments;',
  'Printf(StrCat("--groups=", GetString("femgraph/Rigidity/Groups"))) >> femgraph_arguments;',
  'Printf(StrCat("--expansion=", GetString("femgraph/Rigidity/Expansion"))) >> femgraph_arguments;',
  'Printf(StrCat("--shown=", GetString("femgraph/Rigidity/Shown"))) >> femgraph_arguments;',
  'Printf(StrCat("--element-table=", GetString("femgraph/Rigidity/ElementTable"))) >> femgraph_arguments;',
  'Printf(StrCat("--output-file=", GetString("femgraph/Rigidity/OutputFile"))) >> femgraph_arguments;',
  'Printf(StrCat("--format=", GetString("femgraph/Rigidity/Format"))) >> femgraph_arguments;',
  'Printf(StrCat("--threads=", GetString("femgraph/Rigidity/Threads"))) >> femgraph_arguments;',
  'If (!StrLen(GetString("femgraph/Rigidity/OutputFile")))',
  '  Printf(StrCat("--output-file=", femgraph_folder, "result.pos")) >> femgraph_arguments;',
  'EndIf',
  'SystemCall "femgraph rigidity @/dev/stdin < ~/.cache/femgraph/arguments > ~/.cache/femgraph/report.txt 2>&1 && touch ~/.cache/femgraph/done";',
  femgraph_end),
  Name "femgraph/Rigidity/0Run", Label "Run Rigidity", Macro "GmshParseString", AutoCheck 0, NeverChanged 1,
  Help "Find the indeterminacy and the mechanisms of a structure"];

// Find a short, sparse or well-conditioned cycle or cutset basis
femgraph_field = DefineString["auto", Name "femgraph/CycleBasis/Objective", AutoCheck 0, NeverChanged 1,
  Help "What to make small; auto is length, and for cutsets conditioning",
  Choices {"auto", "length", "overlap", "conditioning"}];
femgraph_field = DefineString["auto", Name "femgraph/CycleBasis/Method", AutoCheck 0, NeverChanged 1,
  Help "How to find the first basis; cocycle and tree are for cutsets",
  Choices {"auto", "horton", "turnback", "improved-turnback", "admissible", "incidence", "spectral", "cocycle", "tree"}];
femgraph_field = DefineString["auto", Name "femgraph/CycleBasis/Exchanges", AutoCheck 0, NeverChanged 1,
  Help "How long to improve it; auto is normal, but for length mostly none",
  Choices {"auto", "none", "normal", "long"}];
femgraph_field = DefineString["0", Name "femgraph/CycleBasis/Cutsets", AutoCheck 0, NeverChanged 1,
  Help "Find a basis of cutsets in place of cycles",
  Choices {"0", "1"}];
femgraph_field = DefineString["", Name "femgraph/CycleBasis/Groups", AutoCheck 0, NeverChanged 1,
  Help "The physical groups of lines to take, as in 'deck; piers'; by default all"];
femgraph_field = DefineString["", Name "femgraph/CycleBasis/Supports", AutoCheck 0, NeverChanged 1,
  Help "Nodes that are joined as the ground, as in 'base: fixed'"];
femgraph_field = DefineString["", Name "femgraph/CycleBasis/Weights", AutoCheck 0, NeverChanged 1,
  Help "'ring: 1; ties: 10', or 'length'; for conditioning, stiffnesses"];
femgraph_field = DefineString["", Name "femgraph/CycleBasis/Materials", AutoCheck 0, NeverChanged 1,
  Help "For conditioning, in place of weights: materials and sections, as for solve"];
femgraph_field = DefineString["auto", Name "femgraph/CycleBasis/Structure", AutoCheck 0, NeverChanged 1,
  Help "What the materials describe; auto is a frame",
  Choices {"auto", "truss", "frame"}];
femgraph_field = DefineString["", Name "femgraph/CycleBasis/ListFile", AutoCheck 0, NeverChanged 1,
  Help "A file for the members and nodes of each cycle, in walking order"];
femgraph_field = DefineString["", Name "femgraph/CycleBasis/Matrices", AutoCheck 0, NeverChanged 1,
  Help "A folder for C.mtx, and the tables of its rows and columns"];
femgraph_field = DefineString["", Name "femgraph/CycleBasis/OutputFile", AutoCheck 0, NeverChanged 1,
  Help "The file to write"];
femgraph_field = DefineString["auto", Name "femgraph/CycleBasis/Format", AutoCheck 0, NeverChanged 1,
  Help "Its format; auto goes by the extension",
  Choices {"auto", "msh", "msh1", "msh2", "msh22", "msh3", "msh4", "msh40", "msh41", "inp", "vtk", "mesh", "unv", "bdf", "su2", "key", "med", "cgns", "neu", "diff", "ir3", "mail", "celum", "dat", "m", "p3d", "stl", "ply2", "wrl", "x3d", "pos", "mtx"}];
femgraph_field = DefineString["0", Name "femgraph/CycleBasis/Threads", AutoCheck 0, NeverChanged 1,
  Help "How many threads to use; 0 uses all"];
femgraph_field = DefineString[Str(femgraph_begin,
  'Printf(StrCat("--objective=", GetString("femgraph/CycleBasis/Objective"))) >> femgraph_arguments;',
  'Printf(StrCat("--method=", GetString("femgraph/CycleBasis/Method"))) >> femgraph_arguments;',
  'Printf(StrCat("--exchanges=", GetString("femgraph/CycleBasis/Exchanges"))) >> femgraph_arguments;',
  'Printf(StrCat("--cutsets=", GetString("femgraph/CycleBasis/Cutsets"))) >> femgraph_arguments;',
  'Printf(StrCat("--groups=", GetString("femgraph/CycleBasis/Groups"))) >> femgraph_arguments;',
  'Printf(StrCat("--supports=", GetString("femgraph/CycleBasis/Supports"))) >> femgraph_arguments;',
  'Printf(StrCat("--weights=", GetString("femgraph/CycleBasis/Weights"))) >> femgraph_arguments;',
  'Printf(StrCat("--materials=", GetString("femgraph/CycleBasis/Materials"))) >> femgraph_arguments;',
  'Printf(StrCat("--structure=", GetString("femgraph/CycleBasis/Structure"))) >> femgraph_arguments;',
  'Printf(StrCat("--list-file=", GetString("femgraph/CycleBasis/ListFile"))) >> femgraph_arguments;',
  'Printf(StrCat("--matrices=", GetString("femgraph/CycleBasis/Matrices"))) >> femgraph_arguments;',
  'Printf(StrCat("--output-file=", GetString("femgraph/CycleBasis/OutputFile"))) >> femgraph_arguments;',
  'Printf(StrCat("--format=", GetString("femgraph/CycleBasis/Format"))) >> femgraph_arguments;',
  'Printf(StrCat("--threads=", GetString("femgraph/CycleBasis/Threads"))) >> femgraph_arguments;',
  'If (!StrLen(GetString("femgraph/CycleBasis/OutputFile")))',
  '  Printf(StrCat("--output-file=", femgraph_folder, "result.pos")) >> femgraph_arguments;',
  'EndIf',
  'SystemCall "femgraph cycles @/dev/stdin < ~/.cache/femgraph/arguments > ~/.cache/femgraph/report.txt 2>&1 && touch ~/.cache/femgraph/done";',
  femgraph_end),
  Name "femgraph/CycleBasis/0Run", Label "Run CycleBasis", Macro "GmshParseString", AutoCheck 0, NeverChanged 1,
  Help "Find a short, sparse or well-conditioned cycle or cutset basis"];

// Find displacements, stresses and natural modes by linear elasticity
femgraph_field = DefineString["auto", Name "femgraph/LinearAnalysis/Structure", AutoCheck 0, NeverChanged 1,
  Help "What the elements stand for; auto goes by their dimension",
  Choices {"auto", "solid", "plane-stress", "plane-strain", "truss", "frame"}];
femgraph_field = DefineString["", Name "femgraph/LinearAnalysis/Groups", AutoCheck 0, NeverChanged 1,
  Help "The groups that make the structure, as 'deck; piers'; by default the top dimension"];
femgraph_field = DefineString["", Name "femgraph/LinearAnalysis/Materials", AutoCheck 0, NeverChanged 1,
  Help "As 'steel: E=210e3 nu=0.3', from E nu G rho alpha thickness A I Iy Iz J roll"];
femgraph_field = DefineString["", Name "femgraph/LinearAnalysis/Supports", AutoCheck 0, NeverChanged 1,
  Help "As 'wall: fixed; roller: z=-0.5', from x y z rx ry rz pinned fixed"];
femgraph_field = DefineString["", Name "femgraph/LinearAnalysis/Loads", AutoCheck 0, NeverChanged 1,
  Help "As 'tip: fz=-1000', from fx fy fz mx my mz pressure gx gy gz dT dTdy dTdz misfit"];
femgraph_field = DefineString["displacement", Name "femgraph/LinearAnalysis/Method", AutoCheck 0, NeverChanged 1,
  Help "What the unknowns are; the last two are for frames",
  Choices {"displacement", "force", "diacoptic", "codiacoptic"}];
femgraph_field = DefineString["", Name "femgraph/LinearAnalysis/Dissection", AutoCheck 0, NeverChanged 1,
  Help "The groups that a mixed method solves by displacements; by default the best choice"];
femgraph_field = DefineString["0", Name "femgraph/LinearAnalysis/Modes", AutoCheck 0, NeverChanged 1,
  Help "How many of the lowest natural modes to find"];
femgraph_field = DefineString["0", Name "femgraph/LinearAnalysis/Parts", AutoCheck 0, NeverChanged 1,
  Help "How many substructures to solve and condense"];
femgraph_field = DefineString["", Name "femgraph/LinearAnalysis/NodeTable", AutoCheck 0, NeverChanged 1,
  Help "A file for the displacement, reaction and stress at each node"];
femgraph_field = DefineString["", Name "femgraph/LinearAnalysis/MemberTable", AutoCheck 0, NeverChanged 1,
  Help "A file for the forces at each end of each member"];
femgraph_field = DefineString["", Name "femgraph/LinearAnalysis/Matrices", AutoCheck 0, NeverChanged 1,
  Help "A folder for A, B1, F, G, K and, with modes, M"];
femgraph_field = DefineString["", Name "femgraph/LinearAnalysis/OutputFile", AutoCheck 0, NeverChanged 1,
  Help "The file to write"];
femgraph_field = DefineString["auto", Name "femgraph/LinearAnalysis/Format", AutoCheck 0, NeverChanged 1,
  Help "Its format; auto goes by the extension",
  Choices {"auto", "msh", "msh1", "msh2", "msh22", "msh3", "msh4", "msh40", "msh41", "inp", "vtk", "mesh", "unv", "bdf", "su2", "key", "med", "cgns", "neu", "diff", "ir3", "mail", "celum", "dat", "m", "p3d", "stl", "ply2", "wrl", "x3d", "pos", "mtx"}];
femgraph_field = DefineString["0", Name "femgraph/LinearAnalysis/Threads", AutoCheck 0, NeverChanged 1,
  Help "How many threads to use; 0 uses all"];
femgraph_field = DefineString[Str(femgraph_begin,
  'Printf(StrCat("--structure=", GetString("femgraph/LinearAnalysis/Structure"))) >> femgraph_arguments;',
  'Printf(StrCat("--groups=", GetString("femgraph/LinearAnalysis/Groups"))) >> femgraph_arguments;',
  'Printf(StrCat("--materials=", GetString("femgraph/LinearAnalysis/Materials"))) >> femgraph_arguments;',
  'Printf(StrCat("--supports=", GetString("femgraph/LinearAnalysis/Supports"))) >> femgraph_arguments;',
  'Printf(StrCat("--loads=", GetString("femgraph/LinearAnalysis/Loads"))) >> femgraph_arguments;',
  'Printf(StrCat("--method=", GetString("femgraph/LinearAnalysis/Method"))) >> femgraph_arguments;',
  'Printf(StrCat("--dissection=", GetString("femgraph/LinearAnalysis/Dissection"))) >> femgraph_arguments;',
  'Printf(StrCat("--modes=", GetString("femgraph/LinearAnalysis/Modes"))) >> femgraph_arguments;',
  'Printf(StrCat("--parts=", GetString("femgraph/LinearAnalysis/Parts"))) >> femgraph_arguments;',
  'Printf(StrCat("--node-table=", GetString("femgraph/LinearAnalysis/NodeTable"))) >> femgraph_arguments;',
  'Printf(StrCat("--member-table=", GetString("femgraph/LinearAnalysis/MemberTable"))) >> femgraph_arguments;',
  'Printf(StrCat("--matrices=", GetString("femgraph/LinearAnalysis/Matrices"))) >> femgraph_arguments;',
  'Printf(StrCat("--output-file=", GetString("femgraph/LinearAnalysis/OutputFile"))) >> femgraph_arguments;',
  'Printf(StrCat("--format=", GetString("femgraph/LinearAnalysis/Format"))) >> femgraph_arguments;',
  'Printf(StrCat("--threads=", GetString("femgraph/LinearAnalysis/Threads"))) >> femgraph_arguments;',
  'If (!StrLen(GetString("femgraph/LinearAnalysis/OutputFile")))',
  '  Printf(StrCat("--output-file=", femgraph_folder, "result.pos")) >> femgraph_arguments;',
  'EndIf',
  'SystemCall "femgraph solve @/dev/stdin < ~/.cache/femgraph/arguments > ~/.cache/femgraph/report.txt 2>&1 && touch ~/.cache/femgraph/done";',
  femgraph_end),
  Name "femgraph/LinearAnalysis/0Run", Label "Run LinearAnalysis", Macro "GmshParseString", AutoCheck 0, NeverChanged 1,
  Help "Find displacements, stresses and natural modes by linear elasticity"];

// Split a mesh into parts for a parallel solver
femgraph_field = DefineString["2", Name "femgraph/Decompose/Parts", AutoCheck 0, NeverChanged 1,
  Help "The number of parts"];
femgraph_field = DefineString["auto", Name "femgraph/Decompose/Method", AutoCheck 0, NeverChanged 1,
  Help "How to split; auto tries several, then shortens the interface",
  Choices {"auto", "metis", "growth", "genre", "levels", "spectral", "sequential", "weighted", "trisection", "mixed", "ritz"}];
femgraph_field = DefineString["auto", Name "femgraph/Decompose/Graph", AutoCheck 0, NeverChanged 1,
  Help "The graph of the elements that guides the method",
  Choices {"auto", "associate", "incidence"}];
femgraph_field = DefineString["elements", Name "femgraph/Decompose/Balance", AutoCheck 0, NeverChanged 1,
  Help "What the parts have equal numbers of",
  Choices {"elements", "unknowns"}];
femgraph_field = DefineString["none", Name "femgraph/Decompose/Objective", AutoCheck 0, NeverChanged 1,
  Help "Also renumber: each part's interior for this objective, and the interface last",
  Choices {"none", "profile", "bandwidth", "frontwidth", "fill"}];
femgraph_field = DefineString["", Name "femgraph/Decompose/Assignment", AutoCheck 0, NeverChanged 1,
  Help "A file for each element's input tag and its part, from 1"];
femgraph_field = DefineString["", Name "femgraph/Decompose/OutputFile", AutoCheck 0, NeverChanged 1,
  Help "The file to write"];
femgraph_field = DefineString["auto", Name "femgraph/Decompose/Format", AutoCheck 0, NeverChanged 1,
  Help "Its format; auto goes by the extension",
  Choices {"auto", "msh", "msh1", "msh2", "msh22", "msh3", "msh4", "msh40", "msh41", "inp", "vtk", "mesh", "unv", "bdf", "su2", "key", "med", "cgns", "neu", "diff", "ir3", "mail", "celum", "dat", "m", "p3d", "stl", "ply2", "wrl", "x3d", "pos", "mtx"}];
femgraph_field = DefineString["0", Name "femgraph/Decompose/Threads", AutoCheck 0, NeverChanged 1,
  Help "How many threads to use; 0 uses all"];
femgraph_field = DefineString["0", Name "femgraph/Decompose/Ghosts", AutoCheck 0, NeverChanged 1,
  Help "Give each part a layer of ghost cells",
  Choices {"0", "1"}];
femgraph_field = DefineString["0", Name "femgraph/Decompose/SplitFiles", AutoCheck 0, NeverChanged 1,
  Help "Write one MSH file a part, as NAME_1.msh, NAME_2.msh, ...",
  Choices {"0", "1"}];
femgraph_field = DefineString[Str(femgraph_begin,
  'Printf(StrCat("--parts=", GetString("femgraph/Decompose/Parts"))) >> femgraph_arguments;',
  'Printf(StrCat("--method=", GetString("femgraph/Decompose/Method"))) >> femgraph_arguments;',
  'Printf(StrCat("--graph=", GetString("femgraph/Decompose/Graph"))) >> femgraph_arguments;',
  'Printf(StrCat("--balance=", GetString("femgraph/Decompose/Balance"))) >> femgraph_arguments;',
  'Printf(StrCat("--objective=", GetString("femgraph/Decompose/Objective"))) >> femgraph_arguments;',
  'Printf(StrCat("--assignment=", GetString("femgraph/Decompose/Assignment"))) >> femgraph_arguments;',
  'Printf(StrCat("--output-file=", GetString("femgraph/Decompose/OutputFile"))) >> femgraph_arguments;',
  'Printf(StrCat("--format=", GetString("femgraph/Decompose/Format"))) >> femgraph_arguments;',
  'Printf(StrCat("--threads=", GetString("femgraph/Decompose/Threads"))) >> femgraph_arguments;',
  'Printf(StrCat("--ghosts=", GetString("femgraph/Decompose/Ghosts"))) >> femgraph_arguments;',
  'Printf(StrCat("--split-files=", GetString("femgraph/Decompose/SplitFiles"))) >> femgraph_arguments;',
  'If (!StrLen(GetString("femgraph/Decompose/OutputFile")))',
  '  Printf(StrCat("--output-file=", femgraph_folder, "result.msh")) >> femgraph_arguments;',
  'EndIf',
  'SystemCall "femgraph decompose @/dev/stdin < ~/.cache/femgraph/arguments > ~/.cache/femgraph/report.txt 2>&1 && touch ~/.cache/femgraph/done";',
  femgraph_end),
  Name "femgraph/Decompose/0Run", Label "Run Decompose", Macro "GmshParseString", AutoCheck 0, NeverChanged 1,
  Help "Split a mesh into parts for a parallel solver"];

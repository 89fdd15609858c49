// Adds femgraph's menu to a Gmsh that has the plugins loaded: merge this file.
// `femgraph gmsh` has the menu from the start.
Plugin(FemgraphMenu).Run;

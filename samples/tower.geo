// The frame of a building, in metres: nx by ny bays, and nz storeys.
DefineConstant[nx = 3, ny = 2, nz = 5, bay = 6, storey = 3.5];
row = nx + 1;
level = row * (ny + 1);
columns[] = {};
beams[] = {};
For k In {0:nz}
  For j In {0:ny}
    For i In {0:nx}
      joint = 1 + i + row * j + level * k;
      Point(joint) = {i * bay, j * bay, k * storey};
      If (k > 0)
        columns[] += newl; Line(newl) = {joint - level, joint};
      EndIf
      If (k > 0 && i > 0)
        beams[] += newl; Line(newl) = {joint - 1, joint};
      EndIf
      If (k > 0 && j > 0)
        beams[] += newl; Line(newl) = {joint - row, joint};
      EndIf
    EndFor
  EndFor
EndFor

Transfinite Curve{:} = 2; // one element a member
Physical Curve("columns") = {columns[]};
Physical Curve("beams") = {beams[]};
Physical Point("base") = {1:level};
Physical Point("roof") = {level * nz + 1:level * (nz + 1)};

// A Pratt truss, in metres, whose two middle panels are cross-braced: twice redundant.
DefineConstant[panels = 8, width = 4, height = 5];
For k In {0:panels}
  Point(1 + k) = {k * width, 0, 0};
EndFor
For k In {1:panels - 1}
  Point(1001 + k) = {k * width, height, 0};
EndFor

chords[] = {};
web[] = {};
Macro Chord
  chords[] += newl; Line(newl) = {from, to};
Return
Macro Web
  web[] += newl; Line(newl) = {from, to};
Return
For k In {1:panels}
  from = k; to = k + 1; Call Chord;
  from = k == 1 ? 1 : 1000 + k; to = k == panels ? k + 1 : 1001 + k; Call Chord;
  If (k > 1)
    from = k; to = 1000 + k; Call Web;
  EndIf
  If (k > 1 && k < panels && k <= panels / 2 + 1)
    from = 1000 + k; to = k + 1; Call Web;
  EndIf
  If (k > 1 && k < panels && k >= panels / 2)
    from = k; to = 1001 + k; Call Web;
  EndIf
EndFor

Transfinite Curve{:} = 2; // one element a member
Physical Curve("chords") = {chords[]};
Physical Curve("web") = {web[]};
Physical Point("pin") = {1};
Physical Point("roller") = {panels + 1};
Physical Point("deck") = {2:panels};

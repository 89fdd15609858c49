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

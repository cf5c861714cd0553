// Half of four tubes of unit diameter in line, at a pitch of 1.5, between two planes of symmetry.
SetFactory("OpenCASCADE");
Rectangle(1) = {-3, 0, 0, 19.5, 0.75};
For k In {1:4}
  Disk(1 + k) = {1.5 * (k - 1), 0, 0, 0.5};
EndFor
BooleanDifference(6) = {Surface{1}; Delete;}{Surface{2:5}; Delete;};

Physical Surface("fluid") = {6};
Physical Curve("inlet") = Curve In BoundingBox{-3.1, -1, -1, -2.9, 1, 1};
Physical Curve("outlet") = Curve In BoundingBox{16.4, -1, -1, 16.6, 1, 1};
Physical Curve("mirror") = {Curve In BoundingBox{-4, -0.01, -1, 17, 0.01, 1}, Curve In BoundingBox{-4, 0.74, -1, 17, 0.76, 1}};
For k In {1:4}
  Physical Curve(Sprintf("tube_%g", k)) = Curve In BoundingBox{1.5 * k - 2.01, -0.01, -1, 1.5 * k - 0.99, 0.51, 1};
EndFor

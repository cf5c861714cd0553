// An elliptic rod in a confocal elliptic duct, in millimetres. The foci are at x = -8 and 8.
SetFactory("OpenCASCADE");
Ellipse(1) = {0, 0, 0, 10, 6};
Ellipse(2) = {0, 0, 0, 17, 15};
Curve Loop(1) = {1};
Curve Loop(2) = {2};
Plane Surface(1) = {2, 1};

// The groups' names are the case's boundaries.
Physical Curve("rod") = {1};
Physical Curve("duct") = {2};
Physical Surface("oil") = {1};

// Cells on the walls are as small as the viscous layer, sqrt(nu / (pi f)) = 0.4 mm, is thin.
Field[1] = Distance;
Field[1].CurvesList = {1, 2};
Field[1].NumPointsPerCurve = 400;
Field[2] = MathEval;
Field[2].F = "0.4 + 0.35 * F1";
Background Field = 2;
Mesh.CharacteristicLengthExtendFromBoundary = 0;

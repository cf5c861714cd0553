// An elliptic rod in a round vessel.
SetFactory("OpenCASCADE");
Ellipse(1) = {0, 0, 0, 0.015, 0.01};
Circle(2) = {0, 0, 0, 0.03};
Curve Loop(1) = {1};
Curve Loop(2) = {2};
Plane Surface(1) = {2, 1};
Physical Curve("inner") = {1};
Physical Curve("outer") = {2};
Physical Surface("fluid") = {1};
Mesh.MeshSizeMax = 0.01;

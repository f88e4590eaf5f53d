OPENQASM 3.0;
include "stdgates.inc";
gate haar_eval a0 { }
gate haar_invert a0 { }
qubit[2] q;
bit[2] m;
u3(0.40, 5.08, 4.58) q[0]; u3(0.77, 2.97, 2.70) q[1];
cx q[1], q[0];
haar_eval q[0];
u3(1.46, 5.36, 2.34) q[0]; u3(1.82, 4.60, 4.17) q[1];
cx q[1], q[0];
haar_invert q[0];
u3(2.70, 0.18, 0.15) q[0]; u3(1.62, 5.63, 2.29) q[1];
cx q[0], q[1];
haar_invert q[0];
u3(1.58, 4.58, 5.64) q[0]; u3(1.66, 2.07, 4.06) q[1];
cx q[1], q[0];
haar_eval q[0];
u3(1.25, 5.50, 5.53) q[0]; u3(0.30, 3.78, 4.34) q[1];
cx q[1], q[0];
haar_eval q[1];
u3(2.69, 5.84, 3.00) q[0]; u3(2.90, 3.05, 5.46) q[1];
cx q[0], q[1];
m = measure q;

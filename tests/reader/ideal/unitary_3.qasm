OPENQASM 3.0;
include "stdgates.inc";
gate haar_eval a0, a1, a2 { }
gate haar_invert a0, a1, a2 { }
qubit[3] q;
bit[3] m;
u3(0.40, 5.08, 4.58) q[0]; u3(0.77, 2.97, 2.70) q[1]; u3(1.95, 4.73, 0.56) q[2];
cx q[0], q[1]; cx q[1], q[0];
haar_invert q[2], q[1], q[0];
u3(2.16, 1.37, 5.67) q[0]; u3(2.70, 0.18, 0.15) q[1]; u3(1.62, 5.63, 2.29) q[2];
cx q[0], q[1]; cx q[2], q[0];
haar_eval q[2], q[0], q[1];
u3(2.82, 3.32, 2.07) q[0]; u3(2.03, 4.57, 5.71) q[1]; u3(2.78, 2.50, 5.50) q[2];
cx q[2], q[0]; cx q[0], q[1];
m = measure q;

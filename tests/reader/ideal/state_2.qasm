OPENQASM 3.0;
include "stdgates.inc";
gate haar_gen a0, a1 { }
gate haar_reflect a0, a1, a2 { }
gate haar_verify a0, a1, a2 { }
qubit[3] q;
bit[3] m;
u3(0.40, 5.08, 4.58) q[0]; u3(0.77, 2.97, 2.70) q[1]; u3(1.95, 4.73, 0.56) q[2];
cx q[0], q[1]; cx q[1], q[0];
haar_verify q[2], q[1], q[0];
u3(2.16, 1.37, 5.67) q[0]; u3(2.70, 0.18, 0.15) q[1]; u3(1.62, 5.63, 2.29) q[2];
cx q[0], q[1]; cx q[2], q[0];
haar_gen q[2], q[0];
u3(2.29, 5.64, 3.32) q[0]; u3(1.04, 4.06, 4.57) q[1]; u3(2.86, 5.56, 2.50) q[2];
cx q[2], q[0]; cx q[0], q[1];
haar_reflect q[0], q[1], q[2];
u3(1.52, 5.46, 1.14) q[0]; u3(0.85, 5.84, 3.00) q[1]; u3(2.82, 2.36, 5.12) q[2];
cx q[1], q[0]; cx q[2], q[1];
m = measure q;

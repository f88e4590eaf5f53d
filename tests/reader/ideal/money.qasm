OPENQASM 3.0;
include "stdgates.inc";
gate haar_check a0, a1 { }
gate haar_mint a0 { }
gate haar_reflect a0, a1 { }
qubit[3] q;
bit[3] m;
u3(0.40, 5.08, 4.58) q[0]; u3(0.77, 2.97, 2.70) q[1]; u3(1.95, 4.73, 0.56) q[2];
cx q[0], q[1]; cx q[1], q[0];
haar_mint q[2];
u3(1.34, 4.33, 1.37) q[0]; u3(2.84, 5.41, 0.18) q[1]; u3(0.08, 3.25, 5.63) q[2];
cx q[1], q[0]; cx q[1], q[0];
haar_check q[2], q[0];
u3(2.29, 5.64, 3.32) q[0]; u3(1.04, 4.06, 4.57) q[1]; u3(2.86, 5.56, 2.50) q[2];
cx q[2], q[0]; cx q[0], q[1];
haar_reflect q[0], q[1];
u3(2.69, 5.84, 3.00) q[0]; u3(2.90, 3.05, 5.46) q[1]; u3(0.57, 1.70, 5.84) q[2];
cx q[1], q[2]; cx q[2], q[0];
haar_check q[1], q[0];
u3(2.23, 2.43, 3.99) q[0]; u3(1.10, 5.30, 4.66) q[1]; u3(2.21, 0.52, 3.98) q[2];
cx q[0], q[2]; cx q[2], q[1];
m = measure q;

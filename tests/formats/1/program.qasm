// haarc format 1
// construction: program --reflect exact --sampler auto
// target: --basis toffoli --epsilon 1e-9 --uncompute unitary --method direct --qasm 3 --structure flat -O 2
// error bound: 5.55e-16 (trace distance of the caller's view)
// register q: declared by the program
// register bank: the state sampler's lists, starts at zero
// register work: starts at zero and, on promised inputs, ends at zero
// record: {"construction":{"name":"program","source":"\u002f\u002f Two copies agree in the standard basis with probability 2\u002f(d+1).\nOPENQASM 3.0\u003b\ninclude \"stdgates.inc\"\u003b\ngate haar_gen q0, q1 { }\nqubit[4] q\u003b\nbit[4] m\u003b\nhaar_gen q[0], q[1]\u003b\nhaar_gen q[2], q[3]\u003b\nm = measure q\u003b\n","options":{"reflect":"exact","sampler":"auto"}},"target":{"basis":"toffoli","epsilon":1e-9,"synthesis":"grid","uncompute":"unitary","method":"direct","qasm":"3","structure":"flat","optimisation":2},"error_bound":5.55e-16,"exact":true}
OPENQASM 3.0;
include "stdgates.inc";
qubit[4] q;
qubit[4] bank;
qubit[13] work;
bit[4] m;
h q[0];
h q[1];
cx q[0], bank[0];
cx q[1], bank[1];
// zero: work[0]
ry(0.9272952180016122) work[0];
// zero: work[1]
x work[1];
cx work[0], work[1];
ch work[1], q[2];
ch work[1], q[3];
ccx work[0], bank[0], q[2];
ccx work[0], bank[1], q[3];
// zero: work[2]
cx work[1], work[2];
cx q[2], bank[0];
cx q[3], bank[1];
x bank[0];
x bank[1];
ccx bank[0], q[2], work[3];
cx q[2], work[3];
cx q[3], work[3];
ccx bank[1], work[3], work[4];
cx q[3], work[4];
ccx work[1], work[4], work[2];
cx q[3], work[4];
ccx bank[1], work[3], work[4];
cx q[3], work[3];
cx q[2], work[3];
ccx bank[0], q[2], work[3];
x bank[1];
x bank[0];
cx q[3], bank[1];
cx q[2], bank[0];
cx work[1], work[0];
cx q[2], bank[2];
cx q[3], bank[3];
cswap work[2], bank[0], bank[2];
cswap work[2], bank[1], bank[3];
cx work[2], work[0];
cx work[0], work[2];
// zero: work[3]
cx work[0], work[3];
cx work[3], work[0];
cx q[2], bank[0];
cx q[3], bank[1];
x bank[0];
x bank[1];
ccx bank[0], bank[1], work[4];
cx q[2], bank[2];
cx q[3], bank[3];
x bank[2];
x bank[3];
ccx bank[2], bank[3], work[5];
ccx work[4], work[5], work[7];
cx work[5], work[7];
cx work[7], work[8];
cx work[5], work[9];
cx work[9], work[10];
cx work[8], work[3];
cx work[8], work[10];
cx work[3], work[0];
cx work[0], work[3];
cx work[0], work[2];
cx work[2], work[1];
x work[11];
cx work[10], work[12];
cx work[12], work[11];
cx work[11], work[2];
cx work[2], work[0];
cry(-1.5707963267948966) work[0], work[2];
cx work[12], work[0];
cx work[12], work[11];
cx work[10], work[12];
x work[11];
cx work[8], work[10];
cx work[9], work[10];
cx work[5], work[9];
cx work[7], work[8];
cx work[5], work[7];
ccx work[4], work[5], work[7];
ccx bank[2], bank[3], work[5];
x bank[3];
x bank[2];
cx q[3], bank[3];
cx q[2], bank[2];
ccx bank[0], bank[1], work[4];
x bank[1];
x bank[0];
cx q[3], bank[1];
cx q[2], bank[0];
// zero: work[3]
// zero: work[1], work[2]
// zero: work[0]
m[0] = measure q[0];
m[1] = measure q[1];
m[2] = measure q[2];
m[3] = measure q[3];

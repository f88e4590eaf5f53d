// haarc format 1
// construction: oracle -n 1 --queries gen,eval,invert --reflect exact --sampler schur
// target: --basis toffoli --epsilon 1e-9 --uncompute unitary --method direct --qasm 3 --structure flat -O 2
// map: one oracle call on each of q1, q2, ..., in that order
// note: the unitary sampler is schur
// error bound: 1.58e-14 (trace distance of the caller's view)
// register q1: the operands of haar_gen, starts at zero
// register q2: the operands of haar_eval
// register q3: the operands of haar_invert
// register bank: the state sampler's lists, starts at zero
// register memory: the unitary sampler's memory, starts at zero
// register work: starts at zero and, on promised inputs, ends at zero
// record: {"construction":{"name":"oracle","n":1,"queries":["gen","eval","invert"],"options":{"reflect":"exact","sampler":"schur"}},"target":{"basis":"toffoli","epsilon":1e-9,"synthesis":"grid","uncompute":"unitary","method":"direct","qasm":"3","structure":"flat","optimisation":2},"error_bound":1.58e-14,"exact":false}
OPENQASM 3.0;
include "stdgates.inc";
qubit[1] q1;
qubit[1] q2;
qubit[1] q3;
qubit[1] bank;
qubit[5] memory;
qubit[3] work;
h q1[0];
cx q1[0], bank[0];
// zero: work[0]
x work[0];
cx q2[0], work[0];
cx work[0], memory[0];
cx memory[0], work[0];
// zero: work[0]
ry(-1.5707963267948966) q2[0];
cx memory[0], q2[0];
ry(-1.5707963267948966) q2[0];
cx memory[0], q2[0];
ry(1.5707963267948966) q2[0];
// zero: work[0]
x work[0];
cx q2[0], work[0];
cx work[0], memory[1];
cx memory[1], work[0];
// zero: work[0]
// zero: work[0]
cx q3[0], work[0];
ccx q3[0], memory[1], work[1];
// zero: work[2]
cx work[1], work[2];
ccx q3[0], memory[1], work[1];
cx work[0], memory[1];
cx work[2], memory[4];
cx q3[0], work[0];
ccx q3[0], memory[4], work[1];
cx work[1], work[2];
ccx q3[0], memory[4], work[1];
// zero: work[0]
// zero: work[2]
ry(-0.7853981633974483) q3[0];
cx memory[1], q3[0];
ry(-0.7853981633974483) q3[0];
cx memory[1], q3[0];
cx memory[4], q3[0];
ry(-1.5707963267948966) q3[0];
cx memory[4], q3[0];
// zero: work[0]
x work[0];
cx q3[0], work[0];
cx work[0], memory[3];
cx memory[3], work[0];
// zero: work[0]
ry(0.7853981633974483) q3[0];
cx memory[0], q3[0];
ry(0.16991845472706102) q3[0];
cx memory[3], q3[0];
ry(0.16991845472706102) q3[0];
cx memory[0], q3[0];
ry(0.7853981633974483) q3[0];
cx memory[3], q3[0];
ry(0.7853981633974483) q3[0];
cx memory[0], q3[0];
ry(0.7853981633974483) q3[0];
cx memory[3], q3[0];
ry(-0.7853981633974483) q3[0];
cx memory[0], q3[0];
ry(-0.7853981633974483) q3[0];
cx memory[3], q3[0];
// zero: work[0]
cx q3[0], work[0];
ccx q3[0], memory[0], work[1];
// zero: work[2]
cx work[1], work[2];
ccx q3[0], memory[0], work[1];
cx work[0], memory[0];
cx work[2], memory[2];
cx q3[0], work[0];
ccx q3[0], memory[2], work[1];
cx work[1], work[2];
ccx q3[0], memory[2], work[1];
// zero: work[0]
// zero: work[2]

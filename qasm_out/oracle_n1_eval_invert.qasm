// haarc format 1
// construction: oracle -n 1 --queries eval,invert --reflect auto --sampler auto
// target: --basis toffoli --epsilon 1e-9 --uncompute unitary --method direct --qasm 3 --structure flat -O 2
// map: one oracle call on each of q1, q2, ..., in that order
// note: the unitary sampler is design, the cheapest that meets --epsilon
// error bound: 6.44e-15 (trace distance of the caller's view)
// register q1: the operands of haar_eval
// register q2: the operands of haar_invert
// register memory: the unitary sampler's memory, starts at zero
// register work: starts at zero and, on promised inputs, ends at zero
// record: {"construction":{"name":"oracle","n":1,"queries":["eval","invert"],"options":{"reflect":"auto","sampler":"auto"}},"target":{"basis":"toffoli","epsilon":1e-9,"synthesis":"grid","uncompute":"unitary","method":"direct","qasm":"3","structure":"flat","optimisation":2},"error_bound":6.44e-15,"exact":false}
OPENQASM 3.0;
include "stdgates.inc";
qubit[1] q1;
qubit[1] q2;
qubit[5] memory;
qubit[2] work;
h memory[0];
h memory[1];
s q1[0];
cx memory[1], q1[0];
sdg q1[0];
cx memory[1], q1[0];
ry(1.5707963267948966) q1[0];
s q1[0];
cx memory[0], q1[0];
sdg q1[0];
cx memory[0], q1[0];
sdg memory[0];
h memory[0];
sdg memory[1];
h memory[1];
cx memory[1], work[0];
ccx memory[1], memory[0], work[1];
cx work[1], work[0];
ccx memory[1], memory[0], work[1];
x memory[1];
ccx memory[1], memory[0], work[1];
cx work[1], work[0];
ry(1.5707963267948966) memory[2];
cx work[0], memory[2];
ry(-0.6154797086703874) memory[2];
cx work[0], memory[2];
cx work[1], work[0];
ccx memory[1], memory[0], work[1];
x memory[1];
ccx memory[1], memory[0], work[1];
cx work[1], work[0];
ccx memory[1], memory[0], work[1];
cx memory[1], work[0];
h memory[3];
cp(-1.5707963267948966) memory[3], memory[0];
h memory[0];
s memory[0];
t memory[3];
h memory[4];
cp(-1.5707963267948966) memory[4], memory[1];
h memory[1];
s memory[1];
t memory[4];
cx memory[0], q2[0];
s q2[0];
cx memory[0], q2[0];
cx memory[3], q2[0];
t q2[0];
cx memory[3], q2[0];
rz(-2.356194490192345) q2[0];
cx memory[2], q2[0];
ry(0.6154797086703874) q2[0];
cx memory[2], q2[0];
ry(-1.5707963267948966) q2[0];
cx memory[1], q2[0];
s q2[0];
cx memory[1], q2[0];
cx memory[4], q2[0];
t q2[0];
cx memory[4], q2[0];
rz(-2.356194490192345) q2[0];

// haarc format 1
// construction: unitary, of size 4x4
// target: --basis toffoli --epsilon 1e-9 --uncompute unitary --method direct --qasm 3 --structure flat -O 2
// map: the given unitary
// error bound: 4.89e-15 (2-norm, up to a global phase)
// register q: qubit 0 is the lowest bit of a row or column
// record: {"construction":{"name":"unitary","matrix":[[[0.5,0.0],[0.5,0.0],[0.5,0.0],[0.5,0.0]],[[0.5,0.0],[0.0,0.5],[-0.5,0.0],[0.0,-0.5]],[[0.5,0.0],[-0.5,0.0],[0.5,0.0],[-0.5,0.0]],[[0.5,0.0],[0.0,-0.5],[-0.5,0.0],[0.0,0.5]]]},"target":{"basis":"toffoli","epsilon":1e-9,"synthesis":"grid","uncompute":"unitary","method":"direct","qasm":"3","structure":"flat","optimisation":2},"error_bound":4.89e-15,"exact":false}
OPENQASM 3.0;
include "stdgates.inc";
qubit[2] q;
ry(1.5707963267948966) q[0];
s q[0];
y q[1];
z q[1];
cx q[1], q[0];
cx q[0], q[1];
ry(2.356194490192345) q[1];
cx q[1], q[0];
ry(-1.5707963267948966) q[0];
rz(-2.356194490192345) q[0];
ry(0.7853981633974483) q[1];
sdg q[1];

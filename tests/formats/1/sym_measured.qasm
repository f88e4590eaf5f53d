// haarc format 1
// construction: sym -n 1 -t 2
// target: --basis toffoli --epsilon 1e-9 --uncompute measure --method direct --qasm 3 --structure flat -O 2
// map: |alpha> -> |Sym alpha>
// error bound: 3.49e-16 (2-norm, up to a global phase)
// register a1: entry 1 of the sorted list, then part 1 of the symmetric state
// register a2: entry 2 of the sorted list, then part 2 of the symmetric state
// register work: starts at zero and, on promised inputs, ends at zero
// record: {"construction":{"name":"sym","n":1,"t":2},"target":{"basis":"toffoli","epsilon":1e-9,"synthesis":"grid","uncompute":"measure","method":"direct","qasm":"3","structure":"flat","optimisation":2},"error_bound":3.49e-16,"exact":true}
OPENQASM 3.0;
include "stdgates.inc";
qubit[1] a1;
qubit[1] a2;
qubit[9] work;
bit[1] outcome;
// internal bits: outcome
// zero: work[0]
x work[0];
// zero: work[1]
h work[1];
// zero: work[2]
cx work[1], work[2];
cx work[2], work[1];
cx work[2], work[0];
// zero: work[1]
cswap work[0], a1[0], a2[0];
cx work[2], work[0];
// zero: work[1]
cx work[2], work[1];
cx work[1], work[2];
cx a2[0], a1[0];
x a1[0];
ccx a1[0], a2[0], work[3];
cx a2[0], work[3];
cx a1[0], work[4];
cx work[3], work[4];
cx work[3], work[5];
cx work[4], work[6];
cx work[5], work[1];
cx work[5], work[6];
cx work[1], work[2];
cx work[2], work[1];
cx work[2], work[0];
x work[7];
cx work[6], work[8];
cx work[8], work[7];
cx work[7], work[0];
cx work[0], work[2];
cry(-1.5707963267948966) work[2], work[0];
cx work[8], work[2];
cx work[8], work[7];
cx work[6], work[8];
x work[7];
cx work[5], work[6];
cx work[4], work[6];
cx work[3], work[5];
cx work[3], work[4];
cx a1[0], work[4];
cx a2[0], work[3];
h work[3];
outcome[0] = measure work[3];
if (outcome[0]) {
  cz a1[0], a2[0];
  x work[3];
}
x a1[0];
cx a2[0], a1[0];
// zero: work[1]
// zero: work[0]
// zero: work[2]

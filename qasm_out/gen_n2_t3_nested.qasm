// haarc format 1
// construction: gen -n 2 -t 3 --memory sorted
// target: --basis toffoli --epsilon 1e-9 --uncompute unitary --method direct --qasm 3 --structure nested -O 2
// map: |0> -> sum over sorted lists alpha of |Sym alpha>_a |alpha>_b, normalised
// error bound: 1.61e-15 (2-norm, up to a global phase)
// register a1: copy 1 of the random state, starts at zero
// register a2: copy 2 of the random state, starts at zero
// register a3: copy 3 of the random state, starts at zero
// register b1: entry 1 of the sorted list, starts at zero
// register b2: entry 2 of the sorted list, starts at zero
// register b3: entry 3 of the sorted list, starts at zero
// register work: starts at zero and, on promised inputs, ends at zero
// record: {"construction":{"name":"gen","n":2,"t":3,"memory":"sorted"},"target":{"basis":"toffoli","epsilon":1e-9,"synthesis":"grid","uncompute":"unitary","method":"direct","qasm":"3","structure":"nested","optimisation":2},"error_bound":1.61e-15,"exact":true}
OPENQASM 3.0;
include "stdgates.inc";
gate grow_0 w0, w1, w2, w3 {
  h w2;
  h w3;
  cx w2, w0;
  cx w3, w1;
}
gate copy_if_1 w0, w1, w2, w3, w4 {
  ccx w0, w1, w3;
  ccx w0, w2, w4;
}
gate compare_2 w0, w1, w2, w3, w4, w5 {
  cx w2, w0;
  cx w3, w1;
  x w0;
  x w1;
  ccx w0, w2, w4;
  cx w2, w4;
  cx w3, w4;
  ccx w1, w4, w5;
  cx w3, w5;
}
gate compare_dg_3 w0, w1, w2, w3, w4, w5 {
  cx w3, w5;
  ccx w1, w4, w5;
  cx w3, w4;
  cx w2, w4;
  ccx w0, w2, w4;
  x w1;
  x w0;
  cx w3, w1;
  cx w2, w0;
}
gate swap_if_4 w0, w1, w2, w3, w4 {
  cswap w0, w1, w3;
  cswap w0, w2, w4;
}
gate equal_5 w0, w1, w2 {
  ccx w0, w1, w2;
}
gate encode_6 w0, w1, w2 {
  cx w1, w2;
}
gate add_dg_7 w0, w1 {
  cx w0, w1;
}
gate choose_level_dg_8 w0, w1, w2, w3 {
  cx w2, w3;
  cry(-1.5707963267948966) w3, w2;
  cx w1, w3;
}
gate add_9 w0, w1 {
  cx w0, w1;
}
gate encode_dg_10 w0, w1, w2 {
  cx w1, w2;
}
gate equal_dg_11 w0, w1, w2 {
  ccx w0, w1, w2;
}
gate grow_12 w0, w1, w2, w3, w4, w5, w6, w7, w8, w9, w10, w11, w12, w13, w14, w15, w16, w17, w18 {
  // zero: w6, w7, w8
  ry(0.9272952180016122) w8;
  x w6;
  cx w8, w6;
  ch w6, w4;
  ch w6, w5;
  copy_if_1 w8, w0, w1, w4, w5;
  cx w7, w8;
  cx w6, w7;
  compare_2 w0, w1, w4, w5, w11, w10;
  ccx w6, w10, w7;
  compare_dg_3 w0, w1, w4, w5, w11, w10;
  cx w6, w8;
  cx w4, w2;
  cx w5, w3;
  swap_if_4 w7, w0, w1, w2, w3;
  cx w7, w8;
  // zero: w9
  cx w8, w7;
  cx w8, w9;
  cx w9, w8;
  x w7;
  cx w4, w0;
  cx w5, w1;
  x w0;
  x w1;
  equal_5 w0, w1, w10;
  cx w4, w2;
  cx w5, w3;
  x w2;
  x w3;
  equal_5 w2, w3, w11;
  cx w10, w12;
  ccx w10, w11, w13;
  cx w11, w13;
  encode_6 w12, w13, w15;
  cx w10, w12;
  cx w10, w13;
  cx w11, w13;
  cx w11, w14;
  encode_6 w13, w14, w16;
  add_dg_7 w15, w9;
  add_dg_7 w15, w16;
  x w7;
  cx w9, w8;
  cx w8, w9;
  cx w8, w7;
  cx w7, w6;
  x w17;
  cx w16, w18;
  cx w18, w16;
  cx w18, w17;
  cx w17, w7;
  choose_level_dg_8 w17, w18, w7, w8;
  cx w18, w17;
  cx w18, w16;
  cx w16, w18;
  x w17;
  add_9 w15, w16;
  encode_dg_10 w13, w14, w16;
  cx w11, w14;
  cx w11, w13;
  cx w10, w13;
  cx w10, w12;
  encode_dg_10 w12, w13, w15;
  cx w11, w13;
  ccx w10, w11, w13;
  cx w10, w12;
  equal_dg_11 w2, w3, w11;
  x w3;
  x w2;
  cx w5, w3;
  cx w4, w2;
  equal_dg_11 w0, w1, w10;
  x w1;
  x w0;
  cx w5, w1;
  cx w4, w0;
  // zero: w9
  // zero: w6, w7, w8
}
gate encode_13 w0, w1, w2, w3, w4 {
  cx w1, w3;
  cx w2, w4;
}
gate add_dg_14 w0, w1, w2, w3, w4 {
  cx w0, w2;
  ccx w0, w2, w4;
  cx w4, w3;
  cx w1, w3;
  ccx w0, w2, w4;
}
gate choose_level_dg_15 w0, w1, w2, w3, w4, w5 {
  cx w3, w4;
  cry(-1.5707963267948966) w4, w3;
  cx w1, w4;
  cx w4, w5;
  cry(-1.9106332362490186) w5, w4;
  cx w2, w5;
}
gate add_16 w0, w1, w2, w3, w4 {
  ccx w0, w2, w4;
  cx w1, w3;
  cx w4, w3;
  ccx w0, w2, w4;
  cx w0, w2;
}
gate encode_dg_17 w0, w1, w2, w3, w4 {
  cx w2, w4;
  cx w1, w3;
}
gate grow_18 w0, w1, w2, w3, w4, w5, w6, w7, w8, w9, w10, w11, w12, w13, w14, w15, w16, w17, w18, w19, w20, w21, w22, w23, w24, w25, w26, w27 {
  // zero: w8, w9, w10, w11
  ry(1.2309594173407747) w10;
  x w8;
  cx w10, w8;
  // zero: w12
  ch w10, w12;
  cx w12, w11;
  cx w11, w12;
  cx w11, w10;
  // zero: w12
  ch w8, w6;
  ch w8, w7;
  copy_if_1 w10, w0, w1, w6, w7;
  copy_if_1 w11, w2, w3, w6, w7;
  cx w9, w10;
  cx w10, w11;
  cx w8, w9;
  compare_2 w0, w1, w6, w7, w15, w14;
  ccx w8, w14, w9;
  compare_dg_3 w0, w1, w6, w7, w15, w14;
  cx w8, w10;
  compare_2 w2, w3, w6, w7, w15, w14;
  ccx w8, w14, w10;
  compare_dg_3 w2, w3, w6, w7, w15, w14;
  cx w8, w11;
  cx w6, w4;
  cx w7, w5;
  swap_if_4 w10, w2, w3, w4, w5;
  swap_if_4 w9, w0, w1, w2, w3;
  cx w10, w11;
  cx w9, w10;
  // zero: w12, w13
  cx w11, w9;
  cx w11, w13;
  cx w13, w11;
  cx w10, w9;
  cx w10, w12;
  cx w12, w10;
  x w9;
  cx w6, w0;
  cx w7, w1;
  x w0;
  x w1;
  equal_5 w0, w1, w14;
  cx w6, w2;
  cx w7, w3;
  x w2;
  x w3;
  equal_5 w2, w3, w15;
  cx w6, w4;
  cx w7, w5;
  x w4;
  x w5;
  equal_5 w4, w5, w16;
  cx w14, w17;
  ccx w14, w15, w18;
  cx w15, w18;
  ccx w15, w16, w19;
  cx w16, w19;
  encode_13 w17, w18, w19, w21, w22;
  cx w14, w17;
  cx w14, w18;
  cx w15, w18;
  cx w15, w19;
  cx w16, w19;
  cx w16, w20;
  encode_13 w18, w19, w20, w23, w24;
  add_dg_14 w21, w22, w12, w13, w25;
  add_dg_14 w21, w22, w23, w24, w25;
  x w9;
  cx w12, w10;
  cx w10, w12;
  cx w10, w9;
  cx w13, w11;
  cx w11, w13;
  cx w11, w9;
  cx w9, w8;
  x w25;
  cx w23, w26;
  cx w26, w23;
  cx w26, w25;
  cx w24, w27;
  cx w27, w24;
  cx w27, w25;
  cx w25, w9;
  choose_level_dg_15 w25, w26, w27, w9, w10, w11;
  cx w27, w25;
  cx w27, w24;
  cx w24, w27;
  cx w26, w25;
  cx w26, w23;
  cx w23, w26;
  x w25;
  add_16 w21, w22, w23, w24, w25;
  encode_dg_17 w18, w19, w20, w23, w24;
  cx w16, w20;
  cx w16, w19;
  cx w15, w19;
  cx w15, w18;
  cx w14, w18;
  cx w14, w17;
  encode_dg_17 w17, w18, w19, w21, w22;
  cx w16, w19;
  ccx w15, w16, w19;
  cx w15, w18;
  ccx w14, w15, w18;
  cx w14, w17;
  equal_dg_11 w4, w5, w16;
  x w5;
  x w4;
  cx w7, w5;
  cx w6, w4;
  equal_dg_11 w2, w3, w15;
  x w3;
  x w2;
  cx w7, w3;
  cx w6, w2;
  equal_dg_11 w0, w1, w14;
  x w1;
  x w0;
  cx w7, w1;
  cx w6, w0;
  // zero: w12, w13
  // zero: w8, w9, w10, w11
}
qubit[2] a1;
qubit[2] a2;
qubit[2] a3;
qubit[2] b1;
qubit[2] b2;
qubit[2] b3;
qubit[20] work;
grow_0 b1[0], b1[1], a1[0], a1[1];
grow_12 b1[0], b1[1], b2[0], b2[1], a2[0], a2[1], work[0], work[1], work[2], work[3], work[6], work[7], work[8], work[9], work[10], work[11], work[12], work[13], work[14];
grow_18 b1[0], b1[1], b2[0], b2[1], b3[0], b3[1], a3[0], a3[1], work[0], work[1], work[2], work[3], work[4], work[5], work[6], work[7], work[8], work[9], work[10], work[11], work[12], work[13], work[14], work[15], work[16], work[17], work[18], work[19];

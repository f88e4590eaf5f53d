// haarc format 1
// Most of the language at once, as a seed for the fuzzer.
OPENQASM 3.0;
include "stdgates.inc";
const int n = 2;
const bit[4] secret = "0110";
array[float[64], 3] weights = {0.5, pi / 3, -1e-2};
qubit[2 * n] q;
qubit flag;
qreg old[2];
bit[4] c;
creg junk[2];
// internal bits: junk
let pair = q[0:1] ++ flag;
gate haar_verify f, a, b { }
opaque haar_eval a;
gate twist(theta) a, b {
  // zero: b
  ctrl @ rz(theta / 2) a, b;
  for int i in [0:1] { u3(i, sin(theta), 2 ** -i) a; }
  gphase(-theta);
  barrier a, b;
}
def parity(qubit[2] a, bit start) -> bit {
  bit[2] seen = measure a;
  return seen[0] ^ seen[1] ^ start;
}
def half(angle[8] a, readonly array[float[64], 3] w) -> float { return a / 2 + w[-1] % 0.25; }
uint[8] count = 0x1F >> 1;
for uint i in [3:-1:0] {
  if (secret[i] && i != 2) { negctrl @ pow(0.5) @ x flag, q[i]; } else continue;
  count += popcount(i) << 1;
  weights[i % 3] *= float(count) / 7;
}
inv @ pow(2) @ ctrl @ twist(half(pi, weights)) old[0], pair[0], pair[-1];
pow(-1.5) @ sx old;
// zero: q[2:3], flag
ctrl @ haar_verify old[1], flag, q[0], q[1];
inv @ haar_eval q[{0, 3}];
c[0] = parity(q[2:3], c[1]);
measure old -> junk;
if (c >= 3 || !(junk == c[0:1])) { reset q; } else if (~c[2] & junk[0]) cswap flag, q[0], q[1];
switch (int[4](c)) { case 0, 1 { c = 5; } default { c <<= 1; } }
angle[4] turn = angle[4](c) * 3 + pi;
count[1:2] = c[0:1];
if (rotl(count, 3) % 3 == popcount(c) && turn > pi / 2) negctrl @ haar_transpose(2) flag, q[1];
c = measure q;

// The standard gates that the gate table lacks. Each has Qiskit's matrix, global phase included.
gate id a { }
gate u0(idle) a { }
gate U(theta, phi, lam) a { p(lam) a; ry(theta) a; p(phi) a; }
gate u(theta, phi, lam) a { U(theta, phi, lam) a; }
gate u3(theta, phi, lam) a { U(theta, phi, lam) a; }
gate u2(phi, lam) a { p(lam + pi) a; h a; p(phi) a; }
gate sx a { h a; s a; h a; }
gate sxdg a { h a; sdg a; h a; }
gate cs c, a { cp(pi / 2) c, a; }
gate csdg c, a { cp(-pi / 2) c, a; }
gate csx c, a { h a; cs c, a; h a; }
gate cu3(theta, phi, lam) c, a { ctrl @ U(theta, phi, lam) c, a; }
gate cu(theta, phi, lam, gamma) c, a { cu3(theta, phi, lam) c, a; p(gamma) c; }
gate rzz(theta) a, b { cx b, a; rz(theta) a; cx b, a; }
gate rxx(theta) a, b { cx a, b; rx(theta) a; cx a, b; }
gate c3x c, d, e, a { ctrl(3) @ x c, d, e, a; }
gate c4x c, d, e, f, a { ctrl(4) @ x c, d, e, f, a; }
gate c3sqrtx c, d, e, a { h a; ctrl(3) @ s c, d, e, a; h a; }

// Toffolis up to relative phases. With the other controls set, the last one picks Z or Y, times i in rc3x.
gate rccx c, d, a { cz c, a; ccx c, d, a; cs c, d; }
gate rc3x c, d, e, a { ctrl(2) @ z c, d, a; c3x c, d, e, a; ctrl(2) @ s c, d, e; cs c, d; }

// pytket's hqslib1.inc.
gate Rz(lam) a { rz(lam) a; }
gate U1q(theta, phi) a { U(theta, phi - pi / 2, pi / 2 - phi) a; }
gate RZZ(theta) a, b { rzz(theta) a, b; }
gate ZZ a, b { rzz(pi / 2) a, b; }
gate Rxxyyzz(alpha, beta, gamma) a, b { rxx(alpha) a, b; s a; s b; rxx(beta) a, b; sdg a; sdg b; rzz(gamma) a, b; }

use super::{amplitudes, complex, matrix, text};
use crate::circuit::testing::seeded;
use crate::spec::Value;
use num_complex::Complex64;
use rand::Rng;
use std::path::Path;

fn z(re: f64, im: f64) -> Complex64 {
    Complex64::new(re, im)
}

fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(unit).collect()
}

#[test]
fn text_is_decoded_from_what_editors_save() {
    let (marked, plain) = ("\u{FEFF}h π;\r\nx;\rz;\r\n", "h π;\nx;\nz;\n");
    let forms = [
        marked.into(),
        utf16(marked, u16::to_le_bytes),
        utf16(marked, u16::to_be_bytes),
        utf16(plain, u16::to_le_bytes),
    ];
    for bytes in forms {
        assert_eq!(text::decode(bytes).unwrap(), plain);
    }
    for (bytes, cause) in [
        (&b"a\nb\xE9"[..], "line 2 is not valid UTF-8"),
        (b"\xFF\xFEa", "UTF-16"),
        (b"PK\x03\x04", "zip"),
        (b"abc\0", "zero byte"),
    ] {
        assert!(text::decode(bytes.into()).unwrap_err().to_string().contains(cause), "{cause}");
    }
}

#[test]
fn unreadable_files_are_named() {
    let folder = tempfile::tempdir().unwrap();
    let large = folder.path().join("large.qasm");
    std::fs::File::create(&large).unwrap().set_len(text::MAX_BYTES as u64 + 1).unwrap();
    for (path, cause) in
        [(&*large, "limit of 1024 MiB"), (folder.path(), "folder"), (Path::new("absent.qasm"), "no such file")]
    {
        let message = text::read(path).unwrap_err().to_string();
        assert!(message.starts_with(path.to_str().unwrap()) && message.contains(cause), "{message}");
    }
}

#[test]
fn complex_numbers_are_read_as_python_prints_them() {
    for text in
        ["(0.6-0.8j)", "0.6 - 0.8i", "np.complex128(0.6-0.8j)", "6e-1-8.E-1J", "-.8j+0.6", " (0.6+-0.8j) ", "0.6−0.8*I"]
    {
        assert_eq!(complex(text).unwrap(), z(0.6, -0.8), "{text}");
    }
    for (text, value) in [("-j", z(0.0, -1.0)), ("1.+0.j", z(1.0, 0.0)), ("np.float64(-1e+2)", z(-100.0, 0.0))] {
        assert_eq!(complex(text).unwrap(), value);
    }
    for text in ["", "nan", "1+infj", "1e999", "1+2", "1 2", "--1", "1j+2j", "sqrt(2)", "(1", "(0.5)", "0,5"] {
        assert!(complex(text).is_err(), "{text}");
    }
}

const STATES: [&str; 21] = [
    "index,re,im\n1,0.6,0\n6,0,-0.8\n",
    "1,0.6,0\n\n,,\n6, 0, -0.8",
    "My state, 2024\n\n IM ;Index;Re;note\n0;1;0,6;a\n-0,8;6;0;\n",
    "sep=;\nindex;real;imag\n1;0,6;0\nindex;real;imag\n6;0;-8E-1\n",
    "index\tre\tim\n0b001\t0.6\t0\n0x6\t0\t-0.8\n",
    ",index,re,im\n0,1,0.6,0.0\n1,6,0.0,-0.8\n",
    "\"index\",\"re\",\"im\"\n\"1\",\"0,6\",\"0\"\n\"6\",\"0\",\"-0,8\"\n",
    "# index re im\n1.000000000000000000e+00 6e-01  0\n6.0 0 -0.8\n",
    "state,amplitude\n|001>,(0.6+0j)\n|110>,-0.8j\n",
    "A title\n,1,0.6,0\n,6,0,-0.8\n",
    "[[1, 0.6, 0], [6, 0, -0.8]]",
    "[[1, 0.6], [\"6\", [0, -0.8]]]",
    r#"[{"index": 1, "re": 0.6}, {"Index": 6, "Re": 0, "Im": -0.8, "note": "a \" 1"}]"#,
    r#"{"1": 0.6, "0b110": "-0.8j"}"#,
    r#"{"n": 3, "amplitudes": {"1": [0.6, 0], "6": {"real": 0, "imag": -0.8}}}"#,
    r#"{"index": [1, 6], "re": [0.6, 0], "im": [0, -0.8]}"#,
    "{\"index\": 1, \"amplitude\": 0.6}\n{\"index\": 6, \"amplitude\": [0, -0.8]}\n",
    "{1: 0.6, 6: -0.8j}",
    "```csv\n1,0.6,0\n6,0,-0.8\n```\n",
    "// My state\n[[1, 0.6, 0], [6, 0, -0.8]]",
    "1|0.6|0\n6|0|-0.8",
];

#[test]
fn every_form_of_a_state_gives_the_same_amplitudes() {
    for text in STATES {
        let expected = vec![(Value::from(1), z(0.6, 0.0)), (Value::from(6), z(0.0, -0.8))];
        assert_eq!(amplitudes::from_bytes(text.into()), Ok(expected), "{text}");
    }
}

#[test]
fn wide_indices_stay_exact_and_repeats_are_kept() {
    let wide = "340282366920938463463374607431768211457";
    for text in [
        format!("{wide},1,0\n{wide},0,1"),
        format!("[[{wide},1,0],[{wide},0,1]]"),
        format!(r#"{{"{wide}":1,"{wide}":"j"}}"#),
    ] {
        let indices: Vec<_> =
            amplitudes::from_bytes(text.into()).unwrap().iter().map(|(index, _)| index.to_string()).collect();
        assert_eq!(indices, [wide, wide]);
    }
}

#[test]
fn doubtful_states_are_refused_with_the_cause() {
    for (text, cause) in [
        ("", "no amplitudes"),
        ("index,re,im\n", "no amplitudes"),
        ("index,re,im\n\n\n1,0,6,0,8\n", "line 4: found 5 cells"),
        ("index,re,im\n1,0.6\n", "line 2: a number is missing"),
        ("index,re,phase\n1,0.6,3\n", "line 1: the columns must be"),
        ("k,size,angle\n1,0.6,3\n", "line 1: `k,size,angle` is neither"),
        ("l,0.6,0\n2,0.8,0\n", "line 1: the index `l`"),
        ("one,0.6,0\n2,0.8,0\n", "line 1: the index `one`"),
        ("1,NaN,0\n", "NaN"),
        ("-1,1,0\n", "not a whole number"),
        ("1.23457E+11,1,0\n", "lost digits"),
        ("1.000;1;0\n", "thousands"),
        ("1,\"1,234\",0\n", "thousands"),
        ("1;1.234;0,5\n", "ambiguous"),
        ("0010,0.6,0\n0011,0.8,0\n", "binary or decimal"),
        (r#"{"00": 0.6, "11": 0.8}"#, "binary or decimal"),
        ("[[0.6, 0.0], [0.8, 0.0]]", "without an index"),
        (r#"[{"index": 1, "re": 1, "imga": 1}]"#, "only one of them"),
        ("[[1, NaN, 0]]", "entry 1: `NaN` is NaN"),
        ("[[1, 1, 0],\n]", "line 2: not valid JSON: trailing comma"),
        (&"[".repeat(100_000), "recursion limit"),
    ] {
        let message = amplitudes::from_bytes(text.into()).unwrap_err().to_string();
        assert!(message.contains(cause), "{cause}: {message}");
    }
}

fn array(name: &str) -> Vec<u8> {
    std::fs::read(Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("tests/reader/arrays/{name}.npy"))).unwrap()
}

fn entries(bytes: Vec<u8>) -> Vec<Complex64> {
    Vec::<Vec<_>>::from(matrix::from_bytes(bytes).unwrap()).concat()
}

/// The files were written by NumPy, and are named after their type, byte order and layout.
#[test]
fn matrices_are_read_from_every_numeric_array() {
    for name in ["c16_little", "c8_big_fortran", "c32_little"] {
        assert_eq!(entries(array(name)), [z(0.5, 0.25), z(0.0, -1.0), z(2.0, 0.0), z(0.0, 0.0)], "{name}");
    }
    for name in ["f2_little", "f4_big", "f8_little_fortran", "i1", "i8_big"] {
        assert_eq!(entries(array(name)), [1.0, -2.0, 3.0, 0.0].map(Complex64::from), "{name}");
    }
    for (name, cause) in [("nan", "row 1, column 2 is NaN"), ("object", "astype"), ("vector", "two dimensions")] {
        assert!(matrix::from_bytes(array(name)).unwrap_err().to_string().contains(cause), "{name}");
    }
    assert_eq!(amplitudes::from_bytes(array("vector")).unwrap()[1], (Value::from(1), z(0.0, 0.8)));
}

#[test]
fn matrices_are_read_from_text() {
    for text in [
        "[[[0, 0], [0, -1]], [[0.5, 0], [0, 0]]]",
        r#"{"matrix": [[0, "-1j"], [0.5, {"re": 0, "im": 0}]]}"#,
        r#"{"real": [[0, 0], [0.5, 0]], "imag": [[0, -1], [0, 0]]}"#,
        " (0+0j)  (0-1j)\n (0.5+0j)  (0+0j)\n",
        "Gate\n0;-1i\n0,5;0\n",
    ] {
        assert_eq!(entries(text.into()), [z(0.0, 0.0), z(0.0, -1.0), z(0.5, 0.0), z(0.0, 0.0)], "{text}");
    }
    for (text, cause) in
        [("[[1, 0], [0, NaN]]", "row 2, column 2"), ("[1, 0]", "list of rows"), ("[[1, 0], [0]]", "not square")]
    {
        assert!(matrix::from_bytes(text.into()).unwrap_err().to_string().contains(cause), "{text}");
    }
}

#[test]
fn damaged_files_never_panic() {
    let mut rng = seeded(2);
    let samples: Vec<Vec<u8>> =
        STATES.map(Vec::from).into_iter().chain(["c8_big_fortran", "c32_little", "i1"].map(array)).collect();
    for _ in 0..20_000 {
        let mut bytes = samples[rng.random_range(0..samples.len())].clone();
        for _ in 0..rng.random_range(1..4) {
            let (at, other) = (rng.random_range(0..bytes.len()), bytes[rng.random_range(0..bytes.len())]);
            match rng.random_range(0..4) {
                0 => bytes[at] = rng.random(),
                1 => bytes[at] = other,
                2 => bytes.insert(at, other),
                _ => bytes.truncate(at + 1),
            }
        }
        let _ = (amplitudes::from_bytes(bytes.clone()), matrix::from_bytes(bytes));
    }
}

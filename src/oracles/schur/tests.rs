use super::testing::*;
use super::*;

impl Exact for Schur {
    fn start(n: usize) -> Self {
        Self::new(n)
    }

    fn ask(&mut self, b: &mut Builder, register: &[Qubit], inverse: bool) -> Result<()> {
        self.query(b, register, if inverse { Query::Invert } else { Query::Eval })
    }
}

#[test]
fn the_example_programs_give_their_probabilities() {
    ["echo.qasm", "eval_twice.qasm", "five_queries.qasm"].into_iter().for_each(check_program::<Schur>);
}

#[test]
fn parallel_queries_twirl() {
    for (n, queries) in [(1, "e"), (1, "eeee"), (1, "ieie"), (2, "eee"), (2, "iii"), (2, "eie"), (3, "ee"), (3, "ie")] {
        check_twirl::<Schur>(n, queries);
    }
}

#[test]
fn random_adaptive_programs_agree_with_haar_integration() {
    for (n, queries) in [(1, "eie"), (1, "iieeieieeeie"), (2, "ei"), (2, "iee"), (2, "eiie"), (3, "ie"), (3, "ee")] {
        check_adaptive::<Schur>(n, queries);
    }
}

#[test]
fn invert_undoes_eval() {
    for (n, queries) in [(1, "ei"), (1, "iiiiieeeee"), (2, "eeeiii"), (2, "ieei"), (3, "eeii"), (4, "ie"), (6, "ei")] {
        check_power::<Schur>(n, queries);
    }
}

#[test]
fn repeated_queries_give_powers_of_one_unitary() {
    for (n, queries) in
        [(1, "e".repeat(32)), (1, "eii".repeat(6)), (2, "ieeeee".into()), (3, "iii".into()), (4, "ee".into())]
    {
        check_power::<Schur>(n, &queries);
    }
}

#[test]
#[ignore = "takes a minute"]
fn the_edges_of_the_reach_are_exact() {
    check_twirl::<Schur>(3, "eie");
    check_twirl::<Schur>(2, "eiee");
    for (n, queries) in [(1, "eeiieiei".repeat(4)), (2, "eieiie".into()), (2, "eeeeee".into()), (3, "iei".into())] {
        check_adaptive::<Schur>(n, &queries);
    }
    for (n, most) in (1..).zip(MOST_QUERIES) {
        // The state grows with the power that is reached on the way, so only n = 1 can go all the way up.
        let height = [32, 5, 3, 2, 2, 1][n - 1];
        let queries: String = ("e".repeat(height) + &"i".repeat(height)).chars().cycle().take(most).collect();
        check_power::<Schur>(n, &queries);
    }
    check_power::<Schur>(1, &"i".repeat(MOST_QUERIES[0]));
}

#[test]
fn sizes_are_known_beforehand() {
    for (n, queries) in
        [(1, "e"), (1, "eee"), (1, "eieieieieeee"), (2, "ei"), (2, "eeeeee"), (2, "eieiei"), (3, "eee"), (5, "ie")]
    {
        let inverses = inverses(queries);
        check_size::<Schur>(n, queries, Schur::memory_qubits(n, &inverses), Schur::estimated_gates(n, &inverses));
    }
}

#[test]
fn what_is_out_of_reach_is_refused() {
    for (n, queries) in [(0, 1), (1, 65), (3, 8), (7, 1), (128, 1)] {
        assert!(Schur::reach(n, &vec![false; queries]).unwrap_err().to_string().contains("64 at n = 1"));
        assert_eq!(Schur::estimated_gates(n, &vec![true; queries]), f64::INFINITY);
    }
    assert!(Schur::new(128).query(&mut Builder::new(), &Vec::from_iter(0..128), Query::Eval).is_err());
    assert!(Schur::new(2).query(&mut Builder::new(), &[0], Query::Eval).unwrap_err().to_string().contains("2 qubits"));
}

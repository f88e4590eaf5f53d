//! `complement`: the uniform state outside a fixed set, or outside a list that is held in qubits.

use super::limits::{check_t, check_values};
use super::registers::{assemble, bank, out};
use super::{Complement, ComplementOfList, Entry, Given, Summary, Usage, joined};
use crate::compile::Built;
use crate::constructions::{complement, paper};
use crate::error::{Result, bail};
use crate::passes::construction_share;
use crate::spec::{Construction, Memory, Method, Target, Value};
use dashu_int::UBig;

fn read(given: &Given) -> Result<Vec<Construction>> {
    match (&given.parameters.set, &given.parameters.t) {
        (Some(set), None) => {
            let values = set.split(',').filter(|value| !value.trim().is_empty()).map(str::parse);
            let set = values.collect::<Result<Vec<Value>>>().map_err(|error| error.about("--set"))?;
            given.each_n(|n| Construction::Complement { n, set: set.clone() })
        }
        (None, Some(_)) => given.each_size(|n, t| Construction::ComplementOfList { n, t }),
        _ => Err(given.missing("either --set or -t")),
    }
}

impl Entry for Complement {
    fn usage() -> Option<Usage> {
        Some(Usage {
            name: "complement",
            summary: "The uniform state outside a set (-n, and --set or -t)",
            takes: &["-n", "-t", "--set"],
            example: "haarc emit complement -n 3 --set 1,5,6",
            read,
        })
    }

    fn summary(&self) -> Summary {
        Summary::with_n("complement", self.n).and(match self.set.len() {
            0..=32 => format!(" --set {}", joined(self.set.iter())),
            values => format!(", of {values} values"),
        })
    }

    fn check(&self, _: &Target) -> Result<()> {
        let Self { n, set } = self;
        let mut sorted: Vec<&Value> = set.iter().collect();
        sorted.sort();
        if let Some(pair) = sorted.windows(2).find(|pair| pair[0] == pair[1]) {
            bail!("value {} is given twice in the set", pair[0]);
        }
        check_values(*n, "value", sorted)?;
        if *n < 32 && set.len() == 1 << n {
            bail!("the set is full: it holds all {} values, so its complement is empty", set.len());
        }
        Ok(())
    }

    fn build(&self, target: &Target) -> Result<Built> {
        let &Self { n, ref set } = self;
        let (method, epsilon) = (target.method, construction_share(target));
        let mut set: Vec<UBig> = set.iter().map(|value| value.0.clone()).collect();
        set.sort();
        let built = assemble(target.minimize, [out(n, "uniform over the values not in the set")], |b, [out]| {
            match method {
                Method::Direct => complement::complement_of_set(b, &set, out),
                Method::Paper => paper::complement_of_set(b, &set, out, epsilon)?,
            }
            Ok(())
        })?;
        Ok(built.with_map("|0> -> sum over x not in the set of |x>, normalised"))
    }
}

impl Entry for ComplementOfList {
    fn usage() -> Option<Usage> {
        None
    }

    fn summary(&self) -> Summary {
        Summary::with_list("complement", self.n, self.t)
    }

    fn check(&self, target: &Target) -> Result<()> {
        check_t(self.t, 1, target.method)
    }

    fn build(&self, target: &Target) -> Result<Built> {
        let &Self { n, t } = self;
        let (method, epsilon) = (target.method, construction_share(target));
        let built = assemble(
            target.minimize,
            [bank(n, t, t, Memory::Sorted), out(n, "uniform over the other values")],
            |b, [list, out]| {
                match method {
                    Method::Direct => complement::complement_of_list(b, list, out),
                    Method::Paper => paper::complement_of_list(b, list, out, epsilon)?,
                }
                Ok(())
            },
        )?;
        Ok(built
            .with_map("|alpha>_b -> |alpha>_b sum over x not in alpha of |x>_out, normalised, if there is such an x"))
    }
}

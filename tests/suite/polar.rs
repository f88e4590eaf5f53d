//! The `polar` sampler, labels and controlled queries.

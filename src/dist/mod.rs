//! Probability distributions, accurate in both tails.

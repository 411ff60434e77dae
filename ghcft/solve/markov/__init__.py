"""Continuous-time Markov processes: their course over time, their long run and their mean times."""

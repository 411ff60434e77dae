"""Safety analysis with component fault trees and component Markov chains."""

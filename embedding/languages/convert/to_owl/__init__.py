"""DL Rules as SROIQ axioms, after Hitzler, Krötzsch and Rudolph, Foundations of Semantic Web
Technologies, section 6.3.3. The steps are numbered as in its figure 6.5.
"""

from embedding.languages.convert.to_owl.transformation import as_axioms

__all__ = ["as_axioms"]

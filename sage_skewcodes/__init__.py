"""Codes from skew polynomials over rings."""

import sys as _sys

from . import _sage  # noqa: F401  (Sage must start before anything imports a part of it)
from ._legacy import keep_old_paths as _keep_old_paths
from ._support.errors import TooMuchWork
from ._support.limits import work_limits
from ._support.publishing import publish as _publish
from .codes.additive import AdditiveCode, additive_code
from .codes.additive_image import AdditiveGrayImage
from .codes.block_isometries import saved_block_group, saved_block_isometry
from .codes.certificates import CertificateCost, certificate_cost, check_certificate, spot_check_certificate
from .codes.coders.decoders import InformationSetDecoder
from .codes.components import code_from_components
from .codes.isometries import saved_group, saved_isometry
from .codes.linear import RingLinearCode, wrapped_code
from .codes.matrix_product import MatrixProductCode
from .codes.methods.distance import CodeParameters
from .codes.methods.nonlinear_images import NonlinearGrayImage
from .codes.methods.proofs import code_with_proofs
from .codes.methods.quantum import QuantumParameters
from .codes.methods.sources import code_as_read
from .codes.mixed import MixedCode
from .codes.mixed_skew import MixedSkewCode
from .codes.mixed_words import mixed_space
from .codes.module import SkewModuleCode
from .codes.principal import PrincipalSkewCode, SkewConstacyclicCode, SkewCyclicCode
from .codes.quasi_twisted import SkewQuasiTwistedCode
from .codes.reed_solomon_bch import SkewBCHCode, SkewReedSolomonCode
from .codes.skew import SkewCode
from .codes.stabilizer import StabilizerCode
from .divisors.listing import count_right_divisors, left_divisors, random_right_divisor, right_divisors
from .exchange.best_known import BestKnownTable
from .exchange.check import check_table
from .exchange.check_report import RowCheck, TableCheck
from .exchange.reading import read_codes
from .families.base import CodeFamily, FamilySum
from .families.construction_x import construction_x_codes
from .families.mixed import mixed_skew_codes
from .families.module import module_codes
from .families.narrowed import narrowed_family
from .families.principal import dual_containing_codes, lcd_codes, principal_codes, self_dual_codes
from .families.quasi_twisted import quasi_twisted_codes
from .families.skew import constacyclic_codes, skew_codes
from .families.submodules import all_submodules
from .metrics.gray import GrayMap
from .rings.component_ring import component_ring
from .rings.galois import GaloisRing
from .rings.pickling import restore
from .rings.residue_ring import residue_ring
from .rings.table_ring import TableRing
from .rings.twists.automorphisms import inner_derivation, primitive_idempotents, ring_automorphisms, sigma_derivations
from .rings.twists.morphisms import derivation, endomorphism
from .search.api import last_search, open_search, search_codes
from .search.classification import EquivalenceClass, EquivalenceClasses, equivalence_classes
from .search.improvement import improve_codes
from .search.report.rows import saved_row
from .search.report.table import saved_table
from .skew.laurent import SkewLaurentRing
from .skew.normal_basis import normal_element
from .skew.operators import PseudoLinearMap
from .skew.ring import SkewRing
from .skew.subring import subring

__all__ = [
    "AdditiveCode",
    "BestKnownTable",
    "CodeFamily",
    "GaloisRing",
    "GrayMap",
    "MatrixProductCode",
    "MixedCode",
    "MixedSkewCode",
    "PrincipalSkewCode",
    "RingLinearCode",
    "SkewBCHCode",
    "SkewCode",
    "SkewConstacyclicCode",
    "SkewCyclicCode",
    "SkewModuleCode",
    "SkewQuasiTwistedCode",
    "SkewReedSolomonCode",
    "SkewRing",
    "StabilizerCode",
    "TooMuchWork",
    "certificate_cost",
    "check_certificate",
    "check_table",
    "code_from_components",
    "constacyclic_codes",
    "construction_x_codes",
    "count_right_divisors",
    "dual_containing_codes",
    "equivalence_classes",
    "improve_codes",
    "inner_derivation",
    "last_search",
    "lcd_codes",
    "left_divisors",
    "mixed_skew_codes",
    "module_codes",
    "normal_element",
    "open_search",
    "primitive_idempotents",
    "principal_codes",
    "quasi_twisted_codes",
    "random_right_divisor",
    "read_codes",
    "right_divisors",
    "ring_automorphisms",
    "search_codes",
    "self_dual_codes",
    "sigma_derivations",
    "skew_codes",
    "spot_check_certificate",
    "work_limits",
]

# These are private, but saved objects name them, so each keeps its name here and its arguments for good.
_NAMED_BY_PICKLES = (
    AdditiveGrayImage,
    CertificateCost,
    CodeParameters,
    EquivalenceClass,
    EquivalenceClasses,
    FamilySum,
    InformationSetDecoder,
    NonlinearGrayImage,
    PseudoLinearMap,
    QuantumParameters,
    RowCheck,
    SkewLaurentRing,
    TableCheck,
    TableRing,
    additive_code,
    all_submodules,
    code_as_read,
    code_with_proofs,
    component_ring,
    derivation,
    endomorphism,
    mixed_space,
    narrowed_family,
    residue_ring,
    restore,
    saved_block_group,
    saved_block_isometry,
    saved_group,
    saved_isometry,
    saved_row,
    saved_table,
    subring,
    wrapped_code,
)

_publish(_sys.modules[__name__], [*map(globals().get, __all__), *_NAMED_BY_PICKLES])
_keep_old_paths(_sys.modules[__name__])

"""The keywords of shape parameters in ``matrix``, ``derivatives`` and ``effusivity``.

Programs pass them, so they must never change. Kernels of format 1 add an underscore to the names
below, whether or not the module still uses such a name itself.
"""

_NAMES = """
    ARGUMENTS Array B BLOCK CLOSED_FORM CONSTANTS COSH CROSS_PRODUCTS D DOMAIN FINGERPRINT FLAT FLUX
    FORMAT FRONT G H I IMPORTS IN_DOMAIN J LAPLACE LENGTH MAX_PIECES MESSAGES MU_0 MU_1 NAME NEAR
    NUDGE OPERATOR ORDERS PHI PIECE PIECE_CHANGE PLAIN POLE PROBES PROBLEMS PROFILES RANGE ROW Real
    SERIES SHAPE SINHC SIZE SOUND START STEPS STRIDE SUMMARY SURFACE S_0 TANGENT THETA THICK
    TOO_LONG TUPLE ValueError WIDTH WORK ZERO a abs advance after alpha area as_points as_positions
    asarray at b b0 b1 b_front b_rear before bool capacity change changed changes column complex
    complex128 connect connect_halves constants copy cosh count cuts d_a d_b d_length d_p d_phi_0
    d_phi_1 d_theta_0 d_theta_1 derivatives dict divide_by_wronskian done dtype effusivity empty end
    ends examine exp factor first float flux from_dual front get given greatest growth half
    half_space halves helper imag inline int intp inverse j k kappa kernel lane layer layers least
    len length limit load locate longer matrix max min n near_limit np nudge numpy operator out over
    p phi phi_0 phi_1 piece pieces points positions power probes problem profile_of profiles
    propagate range real rear reciprocal renormalise rescaling reshape resistance rest root rows s_0
    sample scale series shape sinh sinhc sqrt start state step stop store str sum_series summaries
    summarise tanh theta theta_0 theta_1 times to_dual trusted tuple uniform uniform_series
    unit_state unscale update valid value vary vary_series verdict waves work xi zeros
"""
_PATTERNS = (r"(t|h|d?N|(cosh|sinh|exp)_h)\d*", "d?W[BD]?", "peak", "unit", "size")

WITH_UNDERSCORE = "|".join([*_NAMES.split(), *_PATTERNS])
"""A pattern of the names whose keyword gets an underscore."""

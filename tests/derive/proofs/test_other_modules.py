from profidt.derive._physics.shell import transfer
from profidt.derive._physics.uniform import R, Y, rest, slab_matrix, slab_slope
from profidt.derive._proofs.shell import verify_shell
from profidt.derive._proofs.uniform import verify_uniform


def outcomes(verdicts):
    return [verdict.proved for verdict in verdicts]


def test_the_shells_proof_holds_and_catches_a_wrong_sign():
    assert all(verdict.proved for verdict in verify_shell())
    wrong = transfer().multiply_elementwise(transfer().ones(2) - 2 * transfer().eye(2)[::-1, :])
    assert [verdict.proved for verdict in verify_shell(wrong)] == [True, True, False]


def test_the_slabs_proof_holds_and_catches_a_wrong_matrix_or_slope():
    assert outcomes(verify_uniform()) == [True] * 4
    backwards = slab_matrix().xreplace({R: -R, Y: -Y})
    assert outcomes(verify_uniform(backwards))[:2] == [False, True]
    without_rest = verify_uniform(slope=lambda along: slab_slope(along).subs(rest, 0))
    assert outcomes(without_rest) == [True, True, False, False]

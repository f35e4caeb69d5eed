import numpy as np
import pytest

from profidt.cli._output.comparison import compared, comparison_plot, rms
from profidt.cli._output.tables import as_csv
from profidt.inverse._measurements import Axis, Measurement, Phase


def test_text_in_a_csv_file_stays_text():
    assert (
        as_csv({"=name": ["@x", "a,b"], "n": [-1.5, 2.0]}) == b"'=name,n\n'@x,-1.5\n\"a,b\",2.0\n"
    )


class OffsetScan(Measurement):
    def _axis_(self):
        return Axis("offset (m)", np.array([0.0, 1e-5]))

    def _channels_(self):
        return [Phase("lag", np.radians([-10.0, -40.0]))]

    def _predict_(self, setup):
        raise AssertionError("tables and plots need only the residuals")


def test_any_measurement_is_shown_in_its_own_names_and_units():
    data, residuals = OffsetScan(), {"lag": np.radians([2.0, -2.0])}
    columns = compared([data], [residuals])
    assert columns["offset (m)"].tolist() == [0, 1e-5]
    assert columns["fitted"] == pytest.approx([-8, -42])
    assert rms(data, residuals) == pytest.approx({"lag_deg": 2})
    above, below = comparison_plot([data], [residuals], "").axes
    assert (above.get_ylabel(), below.get_xlabel()) == ("lag (deg)", "offset (m)")

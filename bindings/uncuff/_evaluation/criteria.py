"""The numeric limits of three standards. Meeting them on recordings is not a validation."""

from collections.abc import Mapping

from scipy import optimize, stats

from .statistics import BHS_LIMITS_MMHG

ISO_BIAS_MMHG = 5
ISO_SD_MMHG = 8
ISO_PATIENTS = 85
IEEE_MAE_MMHG = {"A": 5, "B": 6, "C": 7}
BHS_PERCENT = {"A": (60, 85, 95), "B": (50, 75, 90), "C": (40, 65, 85)}


def iso_patient_sd_limit(bias: float) -> float:
    """Criterion 2: the SD at which 85% of patients have a mean error within 10 mmHg. For a bias up to 5."""

    def excess(sd: float) -> float:
        return float(stats.norm.cdf(10, bias, sd) - stats.norm.cdf(-10, bias, sd) - 0.85)

    return float(optimize.brentq(excess, 1, 10))


def verdicts(figures: Mapping[str, float], patients: int) -> dict[str, bool | str | None]:
    """What each standard makes of these figures. Criterion 2 is None for a single patient."""
    unbiased = abs(figures["bias"]) <= ISO_BIAS_MMHG
    second = unbiased and figures["patient_sd"] <= iso_patient_sd_limit(figures["bias"])
    shares = [figures[f"within_{limit}_percent"] for limit in BHS_LIMITS_MMHG]
    bhs = (g for g, least in BHS_PERCENT.items() if all(s >= n for s, n in zip(shares, least, strict=True)))
    return {
        "iso_criterion_1": unbiased and figures["sd"] <= ISO_SD_MMHG,
        "iso_criterion_2": second if patients > 1 else None,
        "ieee_grade": next((g for g, most in IEEE_MAE_MMHG.items() if figures["mae"] <= most), "D"),
        "bhs_grade": next(bhs, "D"),
    }

"""The figures of Ghosh et al. 2016, tables 2 to 4, in mmHg."""

ACTIVITIES = ("recumbent", "seated", "standing", "walking", "cycling")
CALIBRATED_IN = "seated"
READINGS = 4

_RMSE = {
    ("sparse", "sbp"): (8.0191, 5.0637, 6.1082, 19.2422, 17.9353),
    ("dense", "sbp"): (8.9083, 6.5119, 8.3313, 20.8162, 19.1278),
    ("sparse", "dbp"): (7.0670, 6.3694, 5.8375, 9.6987, 10.5284),
    ("dense", "dbp"): (9.2466, 7.4087, 6.1547, 11.8634, 11.8371),
}
_BIAS = {("sparse", "sbp"): (4.6, 0.07, 0.7, 4.4, -10.2), ("sparse", "dbp"): (6.64, -2.1, -4.3, -2.64, -3.0)}
_SD = {("sparse", "sbp"): (9.6, 5.8, 6.7, 20.9, 16.0), ("sparse", "dbp"): (5.2, 7.3, 3.8, 10.4, 13.1)}


def errors(activity: str, method: str, pressure: str) -> dict[str, float]:
    """Those of rmse, bias and sd that the paper gives."""
    return {
        name: table[method, pressure][ACTIVITIES.index(activity)]
        for name, table in (("rmse", _RMSE), ("bias", _BIAS), ("sd", _SD))
        if activity in ACTIVITIES and (method, pressure) in table
    }

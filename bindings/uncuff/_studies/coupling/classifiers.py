"""The paper's twelve classifiers, which bear MATLAB's names, as their nearest scikit-learn equivalents."""

import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray
from sklearn.base import BaseEstimator, ClassifierMixin
from sklearn.covariance import EmpiricalCovariance
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis, QuadraticDiscriminantAnalysis
from sklearn.ensemble import GradientBoostingClassifier
from sklearn.exceptions import ConvergenceWarning
from sklearn.metrics import roc_auc_score, roc_curve
from sklearn.model_selection import LeaveOneGroupOut, cross_val_predict
from sklearn.multiclass import OneVsOneClassifier
from sklearn.naive_bayes import GaussianNB
from sklearn.neighbors import KNeighborsClassifier
from sklearn.neural_network import MLPClassifier
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler
from sklearn.svm import SVC
from sklearn.tree import DecisionTreeClassifier

from ..._arterial import Floats

Labels = NDArray[np.bool_]

NETWORK = "Neural network"
# With one patient left out, a class must still have more records than there are features.
FEWEST_PATIENTS = 7


class _DiagonalCovariance(BaseEstimator):  # type: ignore[misc]
    def fit(self, x: Floats, y: None = None) -> "_DiagonalCovariance":
        self.covariance_ = np.diag(x.var(axis=0))
        return self


class _Mahalanobis(ClassifierMixin, BaseEstimator):  # type: ignore[misc]
    """Picks the class whose mean is nearest by that class's own covariance."""

    def fit(self, x: Floats, y: Labels) -> "_Mahalanobis":
        self.classes_ = np.unique(y)
        self.spreads_ = [EmpiricalCovariance().fit(x[y == label]) for label in self.classes_]
        return self

    def predict(self, x: Floats) -> Any:
        return self.classes_[np.argmin([spread.mahalanobis(x) for spread in self.spreads_], axis=0)]


def models() -> dict[str, Any]:
    """In the paper's order. It gives no settings, so none was tuned here either."""
    equal = [0.5, 0.5]
    plain = {
        "Linear": LinearDiscriminantAnalysis("lsqr", priors=equal),
        "Diagonal linear": LinearDiscriminantAnalysis(
            "lsqr", priors=equal, covariance_estimator=_DiagonalCovariance()
        ),
        # PDC equals DTF, so the full set of features is singular without a little regularisation.
        "Quadratic": QuadraticDiscriminantAnalysis(priors=equal, reg_param=1e-3),
        "Diagonal quadratic": GaussianNB(priors=equal),
        "Mahalanobis": _Mahalanobis(),
        "SVM": SVC(kernel="linear"),
        "Nearest neighbour": KNeighborsClassifier(1),
        "Tree": DecisionTreeClassifier(min_samples_split=10, random_state=0),
        "Naive Bayes": GaussianNB(),
        "Output codes": OneVsOneClassifier(SVC(kernel="linear")),
        "Ensemble": GradientBoostingClassifier(n_estimators=30, learning_rate=0.3, random_state=0),
        NETWORK: MLPClassifier((10,), "tanh", solver="lbfgs", alpha=0.1, max_iter=100, random_state=0),
    }
    return {name: make_pipeline(StandardScaler(), model) for name, model in plain.items()}


def held_out(model: Any, x: Floats, y: Labels, patients: Sequence[str], method: str = "predict") -> Any:
    """Each record's prediction by a model that saw no record of its patient."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ConvergenceWarning)  # the limit on iterations is the stopping rule
        return cross_val_predict(model, x, y, groups=patients, cv=LeaveOneGroupOut(), method=method)


def accuracy(y: Labels, patients: Sequence[str], task: tuple[str, Floats]) -> float:
    """The percentage of records that the named model gets right from these features."""
    name, x = task
    return 100 * float(np.mean(held_out(models()[name], x, y, patients) == y))


@dataclass(frozen=True)
class Roc:
    false_positive: Floats
    true_positive: Floats
    area: float
    confusion: list[list[int]]
    """Counts of records by [truth][prediction], normal first."""


def network_roc(x: Floats, y: Labels, patients: Sequence[str]) -> Roc:
    chance = held_out(models()[NETWORK], x, y, patients, "predict_proba")[:, 1]
    confusion = np.bincount(2 * y + (chance > 0.5), minlength=4).reshape(2, 2)
    false_positive, true_positive, _ = roc_curve(y, chance)
    return Roc(false_positive, true_positive, float(roc_auc_score(y, chance)), confusion.tolist())

"""The wire contract of Lotwise. The names here, those of openapi.json, are public; the submodules are not."""

from .answers import Answer, CaseOptimum, Costs, FieldError, ItemError, Notice, OfferOptimum, PricedPolicy, Problem, Quantities, Status
from .batches import BatchEntry, BatchRequest, BatchResult, FileEntry, FileResult
from .curves import CostPoint, Curves, StockPoint
from .evaluation import EvaluateRequest, Evaluation, Policy
from .fits import DeteriorationFit, FitRequest, Observation
from .items import Constraints, CreditCase, GeneralRequest, LinearDemandInflationRequest, Offer, OptimizeRequest, QuadraticDemandRequest, StockDependentDemandRequest, WeibullDemandRequest, WeibullSalvageRequest
from .listings import Health, ModelExample, ModelInfo, ModelList, ParameterInfo, PrintedResult
from .parameters import GeneralParameters, LinearDemandInflationParameters, QuadraticDemandParameters, StockDependentDemandParameters, WeibullDemandParameters, WeibullSalvageParameters
from .sweeps import Axis, Effect, PointStatus, SweepPoint, SweepRequest, SweepResult, SweepSummary

__all__ = ['Answer', 'Axis', 'BatchEntry', 'BatchRequest', 'BatchResult', 'CaseOptimum', 'Constraints', 'CostPoint', 'Costs', 'CreditCase', 'Curves', 'DeteriorationFit', 'Effect', 'EvaluateRequest', 'Evaluation', 'FieldError', 'FileEntry', 'FileResult', 'FitRequest', 'GeneralParameters', 'GeneralRequest', 'Health', 'ItemError', 'LinearDemandInflationParameters', 'LinearDemandInflationRequest', 'ModelExample', 'ModelInfo', 'ModelList', 'Notice', 'Observation', 'Offer', 'OfferOptimum', 'OptimizeRequest', 'ParameterInfo', 'PointStatus', 'Policy', 'PricedPolicy', 'PrintedResult', 'Problem', 'QuadraticDemandParameters', 'QuadraticDemandRequest', 'Quantities', 'Status', 'StockDependentDemandParameters', 'StockDependentDemandRequest', 'StockPoint', 'SweepPoint', 'SweepRequest', 'SweepResult', 'SweepSummary', 'WeibullDemandParameters', 'WeibullDemandRequest', 'WeibullSalvageParameters', 'WeibullSalvageRequest']

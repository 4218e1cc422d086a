"""The search for Fréchet means on the Fisher sphere, for one set of points or many at once.

The mean c is the fixed point of √c ∝ Σ wᵢ (θᵢ / sin θᵢ) √pᵢ, where θᵢ is the angle from c to pᵢ. So √c is a
*mix* of the points' roots, and a step needs only the roots' inner products, however many words there are.
"""

from collections.abc import Callable

import numpy as np

from irgeo_core.support.arrays import Floats
from irgeo_core.support.errors import ConvergenceError

TOLERANCE = 1e-12
MAX_STEPS = 1000
_TINY = 1e-30  # keeps θ / sin θ at 1 where θ is 0


def frechet_mix(
    inner_products: Callable[[Floats], Floats], shares: Floats, tolerance: float = TOLERANCE, max_steps: int = MAX_STEPS
) -> Floats:
    """For weights `shares` (..., k), the mixes (..., k) with √c = Σ mixᵢ √pᵢ.

    `inner_products` takes mixes, and gives each one's inner products with its k roots.
    """

    def dot(first: Floats, second: Floats) -> Floats:
        return np.vecdot(first, second)[..., None]

    def unit(mix: Floats) -> Floats:
        return mix / np.sqrt(dot(mix, inner_products(mix)))

    mix = unit(shares)
    last_image = last_step = np.zeros_like(mix)
    is_settled = np.zeros((*mix.shape[:-1], 1), dtype=bool)
    for _ in range(max_steps):
        angles = np.arccos(np.minimum(inner_products(mix), 1)) + _TINY
        image = unit(shares * angles / np.sin(angles))
        step = image - mix

        # Plain steps overshoot, so one that turns is drawn back along the secant of the last two (Anderson 1965).
        change = step - last_step
        products = inner_products(change)
        along, changes = dot(step, products), dot(change, products)
        turns = (along > 0) & (2 * along < changes)
        back = np.divide(along, changes, out=np.zeros_like(along), where=turns)

        # A settled mean stays where it is, so that it does not depend on the others in its batch.
        mix = np.where(is_settled, mix, unit(image + back * (last_image - image)))
        last_image, last_step = image, step
        is_settled |= dot(step, inner_products(step)) <= tolerance**2
        if is_settled.all():
            return mix
    raise ConvergenceError(
        f"The Fréchet mean did not settle to {tolerance:g} in {max_steps} steps. Raise max_steps or tolerance."
    )

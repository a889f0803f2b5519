"""Fits the network of ext/cores/once/public/network.h to the examples that `once_samples` wrote.

    once_fit.py EXAMPLES WEIGHTS.c
"""
import sys

import numpy as np

FACTS = 6  # the columns before the clues
RAMPS = 32
SCALE = 3  # of an output, in units of noise; as in network.c
ROUNDS = 40000
BATCH = 1024
FACTOR_WEIGHT = 0.8  # of the ratio to the truth, against the absolute error
BELOW, ABOVE = 0.055, 0.065  # the shares of cores that a range may miss


def read_examples(path):
    data = np.fromfile(path, np.float32)
    return data[1:].reshape(-1, FACTS + int(data[0]))


def forward(layers, clues):
    """Each layer's inputs, and then the outputs. A layer's last row holds its biases."""
    values = [clues]
    for layer in layers:
        sums = values[-1] @ layer[:-1] + layer[-1]
        values.append(sums if layer is layers[-1] else np.maximum(sums, 0))
    return values


def loss_slopes(outputs, batch, random):
    """How each example's loss changes with each of its three outputs."""
    level, core, noise, weight, spread, later = batch[:, :FACTS].T
    scale = SCALE * noise
    shifted = np.maximum(level, 0) / scale + outputs.T
    value, low, high = scale * np.logaddexp(0, shifted)
    rise = scale * np.exp(-np.logaddexp(0, -shifted))  # of those three with their outputs

    usual = np.minimum(1.5 * noise, spread + 0.5)  # the size of error that counts as 1
    ratio = np.maximum(value, 1) / np.maximum(core, 1)
    factor = np.sign(ratio - 1) * np.minimum(np.maximum(ratio, 1 / ratio), 30)
    factor *= (value > 1) / np.maximum(value, 1)

    # The ends are quantiles. They get rounded to whole numbers, so the truth is blurred as much.
    blurred = core + random.uniform(-0.5, 0.5, len(core)) * np.minimum(4 * noise, 1)
    slopes = np.stack([np.sign(value - core) / usual + FACTOR_WEIGHT * factor,
                       2 * ((low > blurred) - BELOW) / usual,
                       2 * (ABOVE - (high < blurred)) / usual])
    emphasis = weight * (1 + 0.1 / (later + 0.005))
    return (np.clip(slopes * rise, -30, 30) * emphasis).T.astype(np.float32)


def gradients(layers, batch, random):
    *inputs, outputs = forward(layers, batch[:, FACTS:])
    slopes = loss_slopes(outputs, batch, random)
    found = []
    for layer, given in zip(layers[::-1], inputs[::-1]):
        found.insert(0, np.vstack([given.T @ slopes, slopes.sum(0)]))
        if given is not inputs[0]:
            slopes = slopes @ layer[:-1].T * (given > 0)
    return found


def fit(examples):
    """Adam, on clues that are standardised for the fit only."""
    random = np.random.default_rng(1)
    clues = examples[:, FACTS:]
    centre, deviation = clues.mean(0, np.float64), clues.std(0, np.float64)
    clues -= centre
    clues /= deviation
    shapes = [(len(centre) + 1, RAMPS), (RAMPS + 1, RAMPS), (RAMPS + 1, 3)]
    layers = [random.normal(0, size, shape).astype(np.float32)
              for shape, size in zip(shapes, (0.15, 0.2, 0.03))]
    means = [np.zeros_like(layer) for layer in layers]
    squares = [np.zeros_like(layer) for layer in layers]
    for done in range(ROUNDS):
        rate = 0.006 * min(1, (done + 1) / 500) * (1 - done / ROUNDS)
        slopes = gradients(layers, examples[random.integers(len(examples), size=BATCH)], random)
        for layer, slope, mean, square in zip(layers, slopes, means, squares):
            mean += 0.1 * (slope - mean)
            square += 0.005 * (slope * slope - square)
            layer -= rate * (mean / (np.sqrt(square) + 1e-8) + 0.01 * layer)
            layer[np.abs(layer) < 1e-12] = 0  # or idle ramps sink to slow subnormal numbers
            mean[np.abs(mean) < 1e-12] = 0
    layers[0][:-1] /= deviation[:, None]
    layers[0][-1] -= centre @ layers[0][:-1]
    return layers


def braces(values):
    items = (braces(item) if item.ndim else f"{item:.4f}F" for item in values)
    return "{" + ", ".join(items) + "}"


def write_weights(layers, path):
    first, second, last = map(braces, layers)
    with open(path, "w") as source:
        source.write('/* Written by `make calibrate-once`. */\n'
                     '#include "cores/once/public/network.h"\n\n'
                     f"const Network PEELING_NETWORK = {{.first = {first},\n"
                     f".second = {second},\n.last = {last}}};\n")


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    write_weights(fit(read_examples(sys.argv[1])), sys.argv[2])

/* Sines and cosines of any double, to the precision of a long double. */
#pragma once

/* The angle quarter_turns * pi/2 + rest. */
struct angle {
    unsigned int quarter_turns;
    long double rest; /* from -pi/4 to pi/4 */
};

struct angle angle_reduce(double radians);
long double angle_sine(struct angle angle);
long double angle_cosine(struct angle angle);

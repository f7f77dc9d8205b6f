"""Models with known answers, and those answers, worked out without taico."""
from fractions import Fraction
from math import comb, exp, factorial, lgamma, log

DISKS = """time continuous; param N = 6; param K = 3; param fail = 0.05; param repair = 1;
    element D[i : N] { states Up, Down  Up : Down fail ;  Down : Up repair ; }
"""
K_DOWN = "count(j : N, D[j]@Down) >= K"

STATION = """param rate = 0.5; param room = 30;
    source In { Param rate }  queue Q { Call_source In Max_length room }  server S { Call_source Q Param 1 }
"""

SLOW_SWITCH = """param flip = 1e-4;
    element E { states A, B  A : B flip | A 1 - flip ;  B : A flip | B 1 - flip ; }
    measure b = stay(E@B);
"""


def binomial_tail(count, least, chance):
    return sum(comb(count, k) * chance**k * (1 - chance)**(count - k) for k in range(least, count + 1))


def disk_rates(count, least, fail, repair):
    """The rates up and down from each number of failed disks below `least`."""
    return [((count - k) * fail, k * repair) for k in range(least)]


def queue_rates(rate, calls):
    return [(rate, 1 if k else 0) for k in range(calls)]


def passage_time(rates):
    """The mean time in which a birth-and-death chain climbs past its last level."""
    total = each = Fraction(0)
    for up, down in rates:
        each = (1 + Fraction(down) * each) / Fraction(up)
        total += each
    return float(total)


def passage_within(rates, time):
    """The probability that it does so by a given time, by uniformisation."""
    fastest = max(up + down for up, down in rates)
    mean = fastest * time
    shares, total = [1.0] + [0.0] * len(rates), 0
    for steps in range(int(mean + 12 * mean**0.5 + 60)):
        total += exp(steps * log(mean) - mean - lgamma(steps + 1)) * shares[-1]
        later = [0.0] * len(rates) + [shares[-1]]
        for k, (up, down) in enumerate(rates):
            later[k + 1] += shares[k] * up / fastest
            later[max(k - 1, 0)] += shares[k] * down / fastest
            later[k] += shares[k] * (1 - (up + down) / fastest)
        shares = later
    return total


def full_share(load, places):
    """Of an M/M/1 station with so many places in all."""
    return load**places * (1 - load) / (1 - load**(places + 1))


def station(source="Param 0.7", queue="", server="Param 1"):
    return (f"source In {{ {source} }} queue Q {{ Call_source In; {queue} }} "
            f"server S {{ Call_source Q; {server} }}")


def erlang_b(offered, units):
    return offered**units / factorial(units) / sum(offered**k / factorial(k) for k in range(units + 1))


def erlang_c(offered, units):
    blocked = erlang_b(offered, units)
    return blocked / (1 - offered / units * (1 - blocked))

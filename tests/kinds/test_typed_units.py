"""Temperatures, angles, levels and compound units, as students type them."""

import pytest

from tvex.kinds.base import Target
from tvex.kinds.interval import Interval
from tvex.kinds.number import Number
from tvex.numeric.precision import real

CASES = {
    ("20", "°C"): {
        "correct": r"20 | 20 °C | 20°C | 20° C | 20 ℃ | 20° | 20 Grad | 20 Grad Celsius | 20 C"
        r" | 20 degrees Celsius | 293,15 K | 293,15 Kelvin | 68 °F | 68 F | 20 °C = 293,15 K"
        r" | 20\,{}^{\circ}\mathrm{C} | 20^\circ C | 20 ºC | 527,67 °R | \SI{20}{\celsius}",
        "wrong": "20 K | 20 °F | 293,15 | 293,15 °C | 20 m | 20 °C/min",
        "review": "25 °C - 5 K",
    },
    ("-40", "°F"): {"correct": "-40 °C | -40 Grad | 233,15 K", "wrong": "40 °C"},
    ("0", "°C"): {"correct": "273,15 K | 32 °F", "wrong": "0 K"},
    ("293.15", "K"): {"correct": "20 °C | 68 °F | 293 °K", "wrong": "30 °C"},
    ("15", "Δ°C"): {
        "correct": "15 °C | 15 K | 27 °F | 15 Grad | 35 °C - 20 °C",
        "wrong": "288,15 K | 59 °F",
    },
    ("15", "ΔK"): {"correct": "15 °C | 15 K", "wrong": "-258,15 °C"},
    ("2", "°C/min"): {"correct": "2 K/min | 3,6 °F/min | 120 °C/h | 2 Grad pro Minute"},
    ("4190", "J/(kg*K)"): {
        "correct": r"4190 J/(kg K) | 4,19 kJ/(kg·K) | 4190 J/(kg*°C) | 4190 J/kg/K | 4190 J/kg K"
        r" | 4190 J/kg·K | 4190 J/kg°C | 4190 \frac{J}{kg \cdot K} | 4190 J kg^-1 K^-1"
        r" | 4190 J·kg⁻¹·K⁻¹ | 4190 J·(kg·K)^-1 | 4190 [J/(kg K)] | 4190 Ws/(kg K)"
        r" | 4190 \frac{\mathrm{J}}{\mathrm{kg}\,\mathrm{K}} | 4190 (N m)/(kg K) | 4,19 J/(g K)"
        r" | \frac{4190 J}{kg \cdot K}",
        "wrong": r"4190 (kg K)/J | 4190 \frac{J \cdot K}{kg} | 4190 kJ/(kg K) | 4190 J/(kg/K)",
    },
    ("5", "W/(m^2*K)"): {"correct": "5 W/(m²K) | 5 W/m²K | 5 W/(m^2*K)", "wrong": "5 W/(m·K)"},
    ("7750", "fit"): {
        "correct": r"7,75e-6 \frac{Ausfälle}{Gerät \cdot h} | 7,75e-6 Ausfälle/(Gerät*h)"
        r" | 7,75e-6 1/(Gerät h) | 7,75e-6 \frac{1}{Gerät \cdot h} | 7,75e-6/(h)"
        r" | \frac{7,75 \cdot 10^{-6}}{Gerät \cdot h}",
        "wrong": r"7,75e-6 \frac{Gerät \cdot h}{Ausfälle}",
    },
    ("30", "°"): {
        "correct": r"30 | 30° | 30 Grad | 30 grad | 30 deg | 30 degrees | 30^\circ | 30^{\circ}"
        " | 0,5236 rad | pi/6 rad | asin(0,5) | 2*15° | 15°*2 | 10° + 20° | 30° = 0,524 rad",
        "wrong": "30 rad | 60° | 30 °C | 30 m",
        "review": "30 %",
    },
    ("0.5236", "rad"): {"correct": "30° | pi/6 | 0,524 rad", "wrong": "30 | 0,5236°"},
    ("0.5", ""): {"correct": "sin(30°) | sin 30° | cos(60 Grad) | 0,5 rad", "review": "0,5°"},
    ("4", "cm"): {"correct": "8*sin(30°) | 8 cm * sin(30°) | 8 sin 30° cm"},
    ("1200", "rpm"): {
        "correct": "1200 rpm | 1200/min | 1200 min^-1 | 1200 U/min | 20 Hz | 20 1/s | 1200 RPM"
        " | 1200 Umdrehungen pro Minute | 1200 rev/min",
        "wrong": "125,7 Hz | 1200 Hz | 20 rad/s",
        "review": "125,7 rad/s",
    },
    ("20", "Hz"): {"correct": "1200 rpm", "review": "20 rad/s | 125,7 rad/s"},
    ("125.7", "rad/s"): {"correct": "125,7 1/s | 7202 °/s", "review": "20 Hz | 125,7 Hz"},
    ("20", "dB"): {
        "correct": "20 | 20 dB | 20dB | 20 db | 20 Dezibel | 23 dB - 3 dB",
        "wrong": "25 dB | 20 m | 2 Byte",
        "review": "20 dBm",
    },
    ("20", "dBm"): {"correct": "20 dBm | 20 dbm", "wrong": "50 mW", "review": "100 mW | 20 dB"},
    ("10", ""): {"review": "20 dB | 10 dB"},
    ("12", "N*m"): {"correct": "12 Nm | 0,012 kNm | 12 N·m", "wrong": "12 N/m"},
    ("12", "dpm"): {"correct": r"12 \frac{Defekte}{Mio.} | 12 Defekte/(Mio. Teile)"},
    ("5000", "DS/MF"): {"correct": "5000 Tests/Fehler", "review": "5000 Fehler/Test"},
}


@pytest.mark.parametrize(
    ("key", "unit", "typed", "verdict"),
    [
        (*asked, typed, verdict)
        for asked, verdicts in CASES.items()
        for verdict, texts in verdicts.items()
        for typed in texts.split(" | ")
    ],
)
def test_verdict(key, unit, typed, verdict):
    assert Number().judge(typed, Target(real(key), unit=unit), "de").verdict == verdict


@pytest.mark.parametrize("typed", ["[18; 22] °C", "20 °C ± 2 K", "291,15 bis 295,15 K", "20 ± 2°"])
def test_a_range_of_temperatures(typed):
    assert Interval().judge(typed, Target([18, 22], unit="°C"), "de").verdict == "correct"

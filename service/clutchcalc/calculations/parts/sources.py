"""The literature that results cite."""

BORYS = "Borys 2019, thesis on ball overrunning-safety clutches, Lviv Polytechnic National University"
BULGAKOV = "Bulgakov, Adamchuk and Trokhaniak 2024, a mathematical model of a screw conveyor's safety clutch"
HEVKO = "Hevko et al., on ball-type overload clutches for screw conveyors"
MALASHCHENKO = (
    "Malashchenko et al. 2021, Force parameters and operating characteristics of safety-overrunning ball-type clutch"
)
SUDKE = "Sudke et al. 2016, Design of Overload Slipping Ball Clutch"
SHIGLEY = "Shigley's Mechanical Engineering Design, chapter 10"
DIN_2092 = "Almen and László's equations, as in DIN 2092"
ISO_76 = "ISO 76, for the static contact pressure limit"

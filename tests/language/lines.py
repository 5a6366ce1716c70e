"""A line for every word of the language. A rule's commands need none: `test_declarations` makes up its own."""

CALL = "XYZ041015C50"

# Each as the printer writes it.
LINES = f"""\
venue amex
venue mine trades=options rules=price-time fines=1/2 tick=penny
date 2004-09-01
set quote-assist 25s
list {CALL} XYZ
member KIN broker affiliate=ACME
rotation
open
halt
close
fast on
auto-ex pause
underlying XYZ 50.00 / 50.05
away 50C - / 1.15
wait 0.25s
at 09:45:00.250
A buy 10 50C firm aon stop=1.20 aiq=y institutional no-display show=100 solicited-by=B id=c1
A sell 10 {CALL} @ 1.10 id=c1
A buy 10 50C and sell 20 55C @ 0.70 credit ioc
A quote 50C 20 @ 1.00 / -
A cancel c1
A replace c1 5 @ 1.15
A replace c1 5 @ even
A display c1
A announce c1
A execute c1 5 @ 1.10
A ship c1
A sweep 50C
A pair-off XYZ
A busy off
A sign-on
A sign-off
A exercise 5 50C
clear
next-day
cash-settled XYZ
dividend XYZ 0.50 2004-10-06
forward XYZ 50.40 2004-10-15
expect no trade price=1.10
title "A title"
about "It keeps a # and a "quote" inside"
say "Press {{display}}"
say compare=ise "Then and now"
point order c1
seat SPEC
add-seat MM2
add-seat MM2 "Ann Lee"
remove-seat MM2
auto-quote on width=2 lean=0 size=5 seat=MM2
used hint seat=MM2
give-up seat=MM2
crowd busy seed=7 slips=display,width
auto-quote on width=4 lean=-1 size=20
instruct A buy 1 50C id=c1 "For a customer"
instruct A buy 80 50C @ 2.40 id=c1 until=09:32:00.000 "A block"
instruct A buy 20 50C @ 2.40 id=c1 until=09:32:00.000 waiting-cost=30.00 "Urgent"
volatility 31.5 skew=0.0
volatility 31.25 skew=-1.0 seat=MM2
volatility 33.0 skew=0.0 expiry=OCT
volatility 33.0 skew=0.5 expiry=2004-10-15 symbol=XYZ seat=MM2
news "XYZ is said to be in talks"
news due=09:35:00.000 "XYZ reports"
news due=09:35:00.000 on=2004-09-03 move=4.0% symbol=XYZ "XYZ reports"
move stock=0.50 volatility=0.0 skew=0.0
move XYZ stock=0.00 volatility=-3.0 skew=0.5
marks 30.0 skew=0.25
advice alerts
advice off most=coach seat=MM2
truth 09:30:05.000 day=2 volatility=-1.5 stock=0.12 symbol=XYZ
played-by autopilot
played-by autopilot skill=expert
rival expert result=-12.3456 every=10s curve=0,-4,1200 seat=MM2
outdone 09:33:10.000 day=2 "The expert sold. You did not."
scored 40 method=3 provisional=on
played-by stand-in seat=MM2
intervened
exam
seal 0a1b2c3d
started "2004-10-01T14:30:00.000Z"
decline c1
closes-at 16:00:00.000
days 5
task "Display it"
goal displayed order=c1 or trade qty>=5 count=2
within 30s
for 300s
hint "Look at the inbox"
solution A display c1
solution volatility 31.5 skew=0.5
solution decline c1
goal seat score>=70 delta>-200
mistake shipped order=c1 or trade buy=c1 "Not that."
used answer
journal 1
journal 2
playback-of "monday.floor"
resumed 1 differs=42
resumed 2
resumed 3 differs=7 release=0.3.0 scoring=2 crowd=3
release 0.3.0 scoring=2 crowd=3
judged 2 passed
judged 1 failed seat=A
scored 85 method=2
scored 85 method=2 seat=A "The score is capped at 85."
scored-for -5 "1 hint"
scored-for 35 of=35 seat=A "Presence: all the time."
A cancel bid%401.05
digest 00009f3a
sent
sent seat=MM2
trainee "Sam"
parent "monday.floor"
source "first-day"
begin 1
give-up
used hint""".split("\n")

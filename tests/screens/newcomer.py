"""Someone who reads the advice line off the screen, and presses the keys that it names."""

import re


def advice_on(screen):
    return " ".join(screen.panel("coach").partition("▸")[2].split())


def follow_the_advice(screen):
    advice = advice_on(screen)
    if work := re.search(r"Press I, and (?:send (?:it|(\d+)) at|move it to) (-?\d+\.\d+)", advice):
        screen.keys("I").type(work[2])
        if work[1]:
            screen.keys("down").type(work[1])
        screen.keys("enter")
    elif "Press I, and set the slice to 0" in advice:
        screen.keys("I", "down").type("0").keys("enter")
    elif "Press F" in advice:
        screen.keys("F", "enter")
    elif size := re.search(r"Press o, and auto-quote a size of (\d+)", advice):
        screen.keys("o", "up").type(size[1]).keys("enter")
    elif sign_on := re.search(r"Press m and (.*?),", advice):
        screen.keys("m").type(sign_on[1]).keys("enter")
    elif width := re.search(r"Press o, and auto-quote (\d+) ticks wide", advice):
        screen.keys("o").type(width[1]).keys("enter")
    elif trade := re.search(r"(?:with|Press) Enter, then (.)", advice):
        screen.keys("enter", trade[1])
    elif key := re.search(r"with (\S)\.|[Pp]ress (\S) to", advice):
        screen.keys(key[1] or key[2])
    if screen.state.dialogs and not screen.state.playback.over:
        screen.keys("escape")


def play_the_day(screen, pace):
    """One thing every `pace` seconds, until the debrief."""
    while not screen.state.playback.over:
        follow_the_advice(screen)
        for _ in range(4 * pace):
            screen.tick(250)
    return screen

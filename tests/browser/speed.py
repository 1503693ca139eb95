"""Prints the times of the benchmark's solves in Chromium, as a JSON list of seconds."""

from driver import Tab, launch
from playwright.sync_api import sync_playwright

with sync_playwright() as playwright:
    tab = Tab(launch(playwright).new_context(), topics=["speed"])
    print(tab.wait(lambda: tab.probe("speed")))

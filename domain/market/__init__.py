"""The state of the books: series, codes, holdings, the calendar, and the standing data behind them."""

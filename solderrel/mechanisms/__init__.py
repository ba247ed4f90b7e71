"""Each way of failing, with its keys, rules, levers and models."""

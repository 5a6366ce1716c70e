"""What is worked out from an exchange without changing it: values, risk, reports, scores and coaching."""

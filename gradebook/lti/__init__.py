"""What Heatgrade keeps about the LMSs that launch it, and the jobs that call them."""

"""Quality control of well logs, well paths and zones."""

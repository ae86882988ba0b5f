"""All that only this paper needs: its config, studies, gates, claims, figures and report."""

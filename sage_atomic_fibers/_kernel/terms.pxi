# SAGBI bases of terms.

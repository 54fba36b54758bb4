"""The screens of a shift that is being worked: the desk, the gate and each crane's cab."""

"""Completion in bash, and with the Tab key in zsh."""
import os
import pty
import select
import subprocess

import pytest

from harness import run


@pytest.mark.parametrize("line, offered", [
    ("re", "renumber"), ("renumber a.msh --ob", "--objective"), ("describe z", "zsh"),
    ("renumber --objective f", "frontwidth fill"), ("cycles --objective = o", "overlap"),
    ("stats --target cal", "calculix"), ("stats --obj", ""), ("solve --model ", "")])
def test_bash(line, offered):
    words = " ".join(f"'{word}'" for word in line.split(" "))
    script = (f"{run('describe', 'bash').stdout}COMP_WORDS=(femgraph {words})\n"
              f"COMP_CWORD={line.count(' ') + 1}; _femgraph; echo ${{COMPREPLY[*]}}")
    assert subprocess.check_output(["bash", "-c", script], text=True).strip() == offered


@pytest.mark.skipif(not os.path.exists("/dev/pts/ptmx"), reason="a chroot with no terminals")
def test_zsh(tmp_path):
    (tmp_path / "_femgraph").write_text(run("describe", "zsh").stdout)
    (tmp_path / "part.msh").touch()
    (tmp_path / ".zshrc").write_text("fpath=($PWD $fpath); autoload compinit; compinit -u -D\n"
                                     'femgraph() { echo "$@" > typed; exit }\n')
    keyboard, terminal = pty.openpty()
    with subprocess.Popen(["setsid", "-c", "zsh", "-d", "-i"], cwd=tmp_path, stdin=terminal,
                          stdout=terminal, stderr=terminal,
                          env=dict(os.environ, ZDOTDIR=str(tmp_path), TERM="vt100")) as shell:
        os.write(keyboard, b"femgraph ren\tpa\t--obj\tband\t--comp\t\n")
        for _ in range(600):
            if shell.poll() is None and select.select([keyboard], [], [], 0.1)[0]:
                os.read(keyboard, 4096)
        shell.kill()
    assert (tmp_path / "typed").read_text() == "renumber part.msh --objective=bandwidth --compare\n"

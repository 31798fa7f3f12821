#!/usr/bin/env bash
# Builds the Windows program from the last commit, and checks it under Wine. As root, on Debian:
#
#     packaging/check_windows.sh WINE_FOLDER [STAGE...]
#
# WINE_FOLDER is set up if it is not ready. All that is made goes to WINE_FOLDER/build/check.
# The stages are: build install use portable wizard scaled uninstall. With none named, all are run.
set -euo pipefail
project=$(realpath "$(dirname "$0")/..")
fail() { echo "check_windows.sh: $*" >&2; exit 1; }
(($#)) || fail "give a folder for Wine, with 4 GB free: packaging/check_windows.sh WINE_FOLDER [STAGE...]"
((EUID == 0)) || fail "Wine runs in a chroot, so this needs root."
wine=$(realpath -m "$1")
shift
work=$wine/build/check
sources=$work/sources
shots=$work/screenshots
screen=
export LC_ALL=C.UTF-8 LANGUAGE=en # the windows are found by their English titles

set_up() {
    if [[ ! -x $wine/w10 || ! -f $wine/build/py312/python.exe || ! -f $wine/build/prefix10/system.reg ]]; then
        local tool=$project/../shared/tools/wine_setup.sh
        [[ -f $tool ]] || fail "$wine holds no Wine, and the tool that sets it up, tools/wine_setup.sh in a folder" \
            "\`shared\` beside the project, is absent. docs/windows.md tells how to build and check on Windows itself."
        bash "$tool" "$wine" "$project/packaging/requirements.txt"
    fi
    local pair missing=()
    for pair in makensis:nsis Xvfb:xvfb xdotool:xdotool import:imagemagick unzip:unzip soffice:libreoffice-calc; do
        command -v "${pair%:*}" >/dev/null || missing+=("${pair#*:}")
    done
    ((${#missing[@]} == 0)) || fail "first run: apt-get install ${missing[*]}"
    mkdir -p "$work"
    cd "$work"
}

stop_windows() {
    "$wine/w10" wineserver -k </dev/null >/dev/null 2>&1 || true
    timeout 20 "$wine/w10" wineserver -w </dev/null >/dev/null 2>&1 || true
    [[ -z $screen ]] || kill "$screen" 2>/dev/null || true
    screen=
}

start_windows() { # SIZE DPI
    stop_windows
    rm -f display
    Xvfb -displayfd 3 -screen 0 "${1}x24" -dpi "$2" -nolisten tcp </dev/null >/dev/null 2>&1 3>display &
    screen=$!
    within 30 "a screen" test -s display
    DISPLAY=:$(<display)
    export DISPLAY
    # Wine reads the scaling when it starts.
    timeout 90 "$wine/w10" wine reg add 'HKCU\Control Panel\Desktop' /v LogPixels /t REG_DWORD /d "$2" /f \
        </dev/null >/dev/null 2>&1
    "$wine/w10" wineserver -k </dev/null >/dev/null 2>&1 || true
    timeout 20 "$wine/w10" wineserver -w </dev/null >/dev/null 2>&1
    timeout 10 "$wine/w10" wineserver -p </dev/null >/dev/null 2>&1
    timeout 90 "$wine/w10" wineboot </dev/null >/dev/null 2>&1
}

# Wine needs a pipe to write to, and a process that has crashed can hold it open: so both ends have a limit.
windows() { timeout -k 2 1200 "$wine/w10" wine "$@" </dev/null 2>&1 | timeout 1210 cat; }
windows_python() { windows "$wine/build/py312/python.exe" "$@"; }

within() { # SECONDS WHAT COMMAND...
    local end=$((SECONDS + $1)) what=$2
    shift 2
    until "$@" >/dev/null; do
        ((SECONDS < end)) || { shoot failure || true; fail "waited in vain for $what."; }
        sleep 0.5
    done
}

# No preference, log or unsaved study of an earlier run may count.
forget_user() { rm -rf "$wine"/build/prefix10/drive_c/users/*/AppData/{Local,Roaming}/Headrace; }

build() {
    rm -rf "$sources" cases screenshots "Programas de José" "memoria ñ" shared
    mkdir "$sources" "$shots"
    git -C "$project" archive HEAD | tar -x -C "$sources"
    ln -s "$project/../shared" shared
    local uv=("$wine/host/bin/uv" --quiet --cache-dir "$wine/uvcache") pins=$sources/packaging/requirements
    "${uv[@]}" pip install --python "$wine/host/bin/python" --python-platform x86_64-pc-windows-msvc \
        --python-version 3.12 --only-binary :all: --link-mode copy --target "$wine/build/py312/Lib/site-packages" \
        -r "$pins.txt" -r "$pins-build.txt"
    "${uv[@]}" venv --allow-existing --python "$wine/host/bin/python" "$wine/linux"
    "${uv[@]}" pip install --python "$wine/linux/bin/python" -r "$pins.txt"
    "$wine/linux/bin/python" "$sources/packaging/windows/cases.py" cases &
    local cases=$!
    windows_python sources/packaging/windows/build.py program
    wait "$cases"
    "$wine/linux/bin/python" "$sources/packaging/windows/build.py" zip &
    local zip=$!
    "$wine/linux/bin/python" "$sources/packaging/windows/build.py" installer older
    wait "$zip"
}

# Wine's trace shows every socket that any process makes.
traced() { WINEDEBUG=-all,trace+winsock "$@" | tee -a trace.log | { grep -av ':winsock:' || true; }; }
check() { traced windows_python sources/packaging/windows/check.py . "$1"; }

find_window() { xdotool search --onlyvisible --name "$1" | tail -1 | grep .; }
no_window() { ! find_window "$1"; }
press() { xdotool windowfocus "$(find_window "$1")" sleep 0.3 key "${@:2}"; }
shoot() { import -window root "$shots/$1.png"; }
screen_changed() { # OLD NEW: by more than a cursor's blink
    shoot "$2"
    convert "$shots/$1.png" "$shots/$2.png" -compose difference -composite -threshold 0 -format '%[fx:mean>0.01]' info: |
        grep -q 1
}
export_is_offered() { press '. Headrace$' alt+e && sleep 1.5 && find_window '^Export the report$'; }

# By keyboard alone: export a study's report, and visit each step.
drive_wizard() { # NAME
    local step report=$work/cases/wizard-$1.xlsx
    rm -f "$report"
    forget_user
    traced windows 'Programas de José/Headrace/Headrace.exe' 'cases\Río Pequeño.headrace' &
    local wizard=$!
    within 90 "the study to open" find_window 'Peque.* Headrace$'
    press '. Headrace$' ctrl+8
    within 180 "the report's dialog" export_is_offered
    shoot "$1-export"
    press '^Export the report$' ctrl+a
    xdotool type --delay 20 "Z:${report//\//\\}"
    xdotool key Return
    within 90 "the exported report" test -s "$report"
    unzip -l "$report" xl/charts/chart1.xml >/dev/null || fail "the wizard's report has no chart."
    sleep 1
    shoot "$1-step-8"
    for step in 7 6 5 4 3 2 1; do
        press '. Headrace$' "ctrl+$step"
        within 60 "step $step" screen_changed "$1-step-$((step + 1))" "$1-step-$step"
        sleep 1
        shoot "$1-step-$step"
    done
    press '. Headrace$' alt+F4
    within 30 "the wizard to close" no_window '. Headrace$'
    wait "$wizard"
    ! cat "$wine"/build/prefix10/drive_c/users/*/AppData/Local/Headrace/Logs/faults.log 2>/dev/null || fail "a fault."
    echo "Passed: the wizard at $1%"
}

set_up
trap stop_windows EXIT
start_windows 1366x768 96
stages=("$@")
((${#stages[@]})) || stages=(build install use portable wizard scaled uninstall)
: >trace.log
: >checks.log
forget_user
for stage in "${stages[@]}"; do
    echo "== $stage, after $SECONDS s"
    case $stage in
    build) build ;;
    install | use | portable | uninstall) check "$stage" | tee -a checks.log ;;
    wizard) drive_wizard 100 ;;
    scaled) start_windows 1920x1080 144; drive_wizard 150 ;;
    *) fail "there is no stage $stage." ;;
    esac
done
if [[ " ${stages[*]} " == *" use "* ]]; then
    # Python's library wakes Winsock as it loads, which shows that the trace works.
    grep -aq ':winsock:WSAStartup' trace.log || fail "Wine traced nothing, so the sockets were not checked."
    ! grep -aE ':winsock:(WSASocket|getaddrinfo|GetAddrInfo|gethostbyname)' trace.log || fail "the network was used."
    echo "Passed: no socket was opened"
fi
echo "== Passed in $SECONDS s"
sed -n 's/^FIGURE //p' checks.log
echo "Program: $sources/dist"
echo "Screenshots: $shots"

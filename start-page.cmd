@echo off
rem Double-click this on Windows to open the planner's page.
setlocal
rem Unlike cd, pushd also takes a folder on a network share.
pushd "%~dp0"
set "PATH=%PATH%;%USERPROFILE%\.local\bin;%LOCALAPPDATA%\Microsoft\WinGet\Links"
uv --version >nul 2>nul
if errorlevel 1 (
    echo Railcrane needs uv, which fetches Python and the libraries for it. To install it, type
    echo     winget install --id astral-sh.uv
    echo in a terminal. Then double-click this file again.
) else (
    uv run --no-dev railcrane serve --open %*
)
rem Keep the window open, so that the message can be read.
if errorlevel 1 pause
popd

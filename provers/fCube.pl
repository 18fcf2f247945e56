% Runs fCube in lines mode. The argument is the path of fCube's source.
:- initialization(main, main).

main([Source]) :-
    load_files(Source, [encoding(utf8)]),
    prompt(_, ''),
    % fCube reports on its search as it goes.
    open_null_stream(Nowhere),
    set_output(Nowhere),
    % The first call loads libraries, and that time belongs to start-up.
    once(intDecide(p, _, 1)),
    repeat,
    read(Formula),
    (   Formula == end_of_file
    ->  !
    ;   once(intDecide(Formula, Model, 1)),
        (Model == [valida] -> Verdict = valid ; Verdict = invalid),
        writeln(user_output, Verdict),
        flush_output(user_output),
        fail
    ).
